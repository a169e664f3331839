package nfa

// Trim returns a without the states that lie on no path from the start to a
// final state. It numbers the rest as a breadth-first search meets them, in
// linear time.
func Trim(a *Automaton) *Automaton {
	out := &Automaton{alphabet: a.alphabet, first: []int32{0}, finalCost: map[State]int64{}}
	live := a.reachesFinal()
	if a.States() == 0 || !live[0] {
		return out
	}
	out.edges = make([]Edge, 0, a.Transitions())
	number := make([]State, a.States()) // the new number plus one
	number[0] = 1
	queue := append(make([]State, 0, a.States()), 0)
	for i := 0; i < len(queue); i++ {
		q := queue[i]
		for _, e := range a.Edges(q) {
			if !live[e.To] {
				continue
			}
			if number[e.To] == 0 {
				queue = append(queue, e.To)
				number[e.To] = State(len(queue))
			}
			out.edges = append(out.edges, Edge{e.Symbol, number[e.To] - 1, e.Cost})
		}
		out.first, out.final = append(out.first, int32(len(out.edges))), append(out.final, a.final[q])
		if c := a.FinalCost(q); c != 0 {
			out.finalCost[State(i)] = c
		}
	}
	out.sortEdges()
	return out
}

func (a *Automaton) reachesFinal() []bool {
	ends := make([]int32, a.States()+2) // the sources of q are sources[ends[q]:ends[q+1]]
	for _, e := range a.edges {
		ends[e.To+2]++
	}
	for q := range a.States() {
		ends[q+2] += ends[q+1]
	}
	sources := make([]State, len(a.edges))
	for q, e := range a.All() {
		sources[ends[e.To+1]] = q
		ends[e.To+1]++
	}
	live := make([]bool, a.States())
	queue := make([]State, 0, a.States())
	for q, final := range a.final {
		if live[q] = final; final {
			queue = append(queue, State(q))
		}
	}
	for i := 0; i < len(queue); i++ {
		for _, p := range sources[ends[queue[i]]:ends[queue[i]+1]] {
			if !live[p] {
				live[p] = true
				queue = append(queue, p)
			}
		}
	}
	return live
}
