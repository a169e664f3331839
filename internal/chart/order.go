package chart

import "slices"

// PostOrder lists the names that the start reaches, each after its parts
// wherever no cycle prevents that.
func (g *Grammar) PostOrder() []int32 {
	type frame struct{ name, next int32 } // next counts the left and right parts seen
	var order []int32
	seen := make([]bool, len(g.ByHead))
	seen[0] = true
	for stack := []frame{{}}; len(stack) > 0; {
		top := &stack[len(stack)-1]
		if int(top.next) == 2*len(g.ByHead[top.name]) {
			order, stack = append(order, top.name), stack[:len(stack)-1]
			continue
		}
		r := &g.Rules[g.ByHead[top.name][top.next/2]]
		part := [2]int32{r.Left, r.Right}[top.next%2]
		if top.next++; part != None && !seen[part] {
			seen[part], stack = true, append(stack, frame{name: part})
		}
	}
	return order
}

// Components returns a number for each name that the start reaches. Two names
// have the same number when each derives something that holds the other
// (Kosaraju's algorithm).
func (g *Grammar) Components() []int32 {
	const unreached, open = -2, -1
	component := slices.Repeat([]int32{unreached}, len(g.ByHead))
	order := g.PostOrder()
	for _, name := range order {
		component[name] = open
	}
	for _, root := range slices.Backward(order) {
		for stack := []int32{root}; len(stack) > 0; {
			name := stack[len(stack)-1]
			if stack = stack[:len(stack)-1]; component[name] != open {
				continue
			}
			component[name] = root
			for _, k := range slices.Concat(g.byLeft[name], g.byRight[name]) {
				stack = append(stack, g.Rules[k].Head)
			}
		}
	}
	return component
}
