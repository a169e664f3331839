package flow

import "math"

type components struct {
	label  []int32 // 0, then the lowest order reached, then the component
	stack  []Node
	frames []frame
}

// A frame is a node whose edges are being followed.
type frame struct {
	node        Node
	edge, order int32
}

func newComponents(nodes int) components { return components{label: make([]int32, nodes)} }

// Components labels the nodes so that two have the same label exactly when a
// residual cycle of no cost joins them. The flow on an arc between two components
// is the same in every cheapest circulation. It takes linear time (Tarjan 1972;
// Pearce 2016), and the slice is valid until the next call.
func (n *Network) Components() []int32 {
	label, stack, frames := n.label, n.stack[:0], n.frames[:0]
	clear(label)
	// Components count down from the top, so a finished node lowers no label.
	order, component := int32(0), int32(math.MaxInt32)
	for root := range label {
		if label[root] != 0 {
			continue
		}
		order++
		label[root] = order
		frames = append(frames, frame{Node(root), n.first[root], order})
	descend:
		for len(frames) > 0 {
			top := &frames[len(frames)-1]
			v := top.node
			for j, end := top.edge, n.first[v+1]; j < end; j++ {
				f := &n.edges[j]
				if f.room == 0 || label[f.to] >= label[v] || f.cost+n.potential[v] != n.potential[f.to] {
					continue
				}
				if label[f.to] == 0 {
					order++
					top.edge, label[f.to] = j, order
					frames = append(frames, frame{f.to, n.first[f.to], order})
					continue descend
				}
				label[v] = label[f.to]
			}
			if label[v] < top.order {
				stack = append(stack, v)
			} else {
				for ; len(stack) > 0 && label[stack[len(stack)-1]] >= top.order; stack = stack[:len(stack)-1] {
					label[stack[len(stack)-1]] = component
				}
				label[v] = component
				component--
			}
			frames = frames[:len(frames)-1]
		}
	}
	n.stack, n.frames = stack, frames
	return label
}
