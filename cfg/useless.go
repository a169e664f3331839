package cfg

import "slices"

// Unreachable returns the non-terminals that no chain of rules from the start
// mentions.
func (g *Grammar) Unreachable() []string {
	bodies := map[string][]Expr{}
	for _, r := range g.rules {
		bodies[r.Head] = append(bodies[r.Head], r.Body)
	}
	reached := map[string]bool{g.start: true}
	for queue := []string{g.start}; len(queue) > 0; queue = queue[1:] {
		Alt(bodies[queue[0]]...).Walk(func(e Expr) {
			if e.Op == OpName && !reached[e.Names[0]] {
				reached[e.Names[0]] = true
				queue = append(queue, e.Names[0])
			}
		})
	}
	return slices.DeleteFunc(g.Nonterminals(), func(name string) bool { return reached[name] })
}

// Unproductive returns the non-terminals that derive no word, even with all
// conditions lifted.
func (g *Grammar) Unproductive() []string {
	users := map[string][]int{}
	var queue []int
	for i, r := range g.rules {
		queue = append(queue, i)
		r.Body.Walk(func(e Expr) {
			if e.Op != OpName {
				return
			}
			if list := users[e.Names[0]]; len(list) == 0 || list[len(list)-1] != i {
				users[e.Names[0]] = append(list, i)
			}
		})
	}
	productive := map[string]bool{}
	queued := slices.Repeat([]bool{true}, len(g.rules))
	for ; len(queue) > 0; queue = queue[1:] {
		r := g.rules[queue[0]]
		if queued[queue[0]] = false; productive[r.Head] || !g.derives(r.Body, productive) {
			continue
		}
		productive[r.Head] = true
		for _, i := range users[r.Head] {
			if !queued[i] {
				queued[i], queue = true, append(queue, i)
			}
		}
	}
	return slices.DeleteFunc(g.Nonterminals(), func(name string) bool { return productive[name] })
}

func (g *Grammar) derives(e Expr, productive map[string]bool) bool {
	switch e.Op {
	case OpName:
		return productive[e.Names[0]]
	case OpOneOf:
		return len(e.Names) > 0
	case OpNoneOf:
		return g.Symbols(e).Len() > 0
	case OpAlt:
		return slices.ContainsFunc(e.Sub, func(sub Expr) bool { return g.derives(sub, productive) })
	}
	return e.Op == OpRepeat && e.Range.Min == 0 ||
		!slices.ContainsFunc(e.Sub, func(sub Expr) bool { return !g.derives(sub, productive) })
}
