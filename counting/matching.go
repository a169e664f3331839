package counting

import (
	"iter"
	"math"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/model"
)

// matching is Régin's propagator on a graph of variables alone: i leads to j if i can
// take j's value. No list of values is built, so wide domains cost nothing. The
// matching stays valid when domains grow back, and is not undone.
type matching struct {
	vars    []model.Var
	order   []int32 // the first open of them have not had their value taken from the rest
	open    int     // reversible
	matched []bool
	value   []int
	owner   map[int]int32

	parent, queue []int32 // for augment
	label, stack  []int32 // for connect
	visits        int32
	component     int32
}

const (
	nobody = -1
	// loose labels a variable that can give up its value: it leads to a free one.
	loose = math.MaxInt32
)

func postMatching(e *engine.Engine, vars []model.Var) {
	n := len(vars)
	m := &matching{
		vars: vars, order: make([]int32, n), open: n, matched: make([]bool, n), value: make([]int, n),
		owner: make(map[int]int32, n), parent: make([]int32, n), label: make([]int32, n),
	}
	for i := range vars {
		m.order[i], m.parent[i] = int32(i), nobody
	}
	e.Post(m, engine.Watch{Domain: vars, Priority: engine.Slow, Idempotent: true})
}

func (m *matching) Propagate(e *engine.Engine) bool {
	// Fixed variables leave the graph, and may fix others.
	for k := 0; k < m.open; k++ {
		i := m.order[k]
		if !e.Fixed(m.vars[i]) {
			continue
		}
		e.Store(&m.open, m.open-1)
		m.order[k], m.order[m.open] = m.order[m.open], i
		m.assign(i, e.Min(m.vars[i]))
		for _, j := range m.order[:m.open] {
			if !e.Remove(m.vars[j], m.value[i]) {
				return false
			}
		}
		if k = -1; e.Interrupted() {
			return true
		}
	}
	open := m.order[:m.open]
	for _, i := range open {
		if m.label[i] = 0; m.matched[i] && !e.Contains(m.vars[i], m.value[i]) {
			m.release(i)
		}
	}
	for _, i := range open {
		if m.matched[i] {
			continue
		}
		if ok := m.augment(e, i); !ok || e.Interrupted() {
			return ok
		}
	}
	return m.prune(e, open)
}

func (m *matching) release(i int32) {
	if m.matched[i] {
		m.matched[i] = false
		delete(m.owner, m.value[i])
	}
}

func (m *matching) assign(i int32, value int) {
	if m.matched[i] && m.value[i] == value {
		return
	}
	if j, taken := m.owner[value]; taken {
		m.release(j)
	}
	m.release(i)
	m.matched[i], m.value[i], m.owner[value] = true, value, i
}

// stepsPerLookup weighs a look into a map against a look into a domain.
const stepsPerLookup = 8

// augment matches root by a breadth-first search for a free value.
func (m *matching) augment(e *engine.Engine, root int32) (ok bool) {
	m.queue, m.parent[root] = append(m.queue[:0], root), root
	for head := 0; head < len(m.queue) && !ok; head++ {
		i := m.queue[head]
		for value := range e.Values(m.vars[i]) {
			j, taken := m.owner[value]
			if ok = !taken; ok {
				for ; i != root; i = m.parent[i] {
					freed := m.value[i]
					m.assign(i, value)
					value = freed
				}
				m.assign(root, value)
				break
			}
			if m.parent[j] == nobody {
				m.queue, m.parent[j] = append(m.queue, j), i
			}
		}
	}
	for _, i := range m.queue {
		m.parent[i] = nobody
	}
	return ok
}

// successors yields the open variables whose values i can take, and nobody if it can
// take a free value. It reads the domain or the variables, whichever is quicker.
func (m *matching) successors(e *engine.Engine, i int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		x := m.vars[i]
		left := e.Size(x)
		if left < m.open/stepsPerLookup {
			for value := range e.Values(x) {
				j, taken := m.owner[value]
				if !taken {
					j = nobody
				}
				if !yield(j) {
					return
				}
			}
			return
		}
		for _, j := range m.order[:m.open] {
			if e.Contains(x, m.value[j]) {
				if left--; !yield(j) || left == 0 {
					return
				}
			}
		}
		yield(nobody)
	}
}

// prune keeps the value of each variable that is not loose to its own component.
func (m *matching) prune(e *engine.Engine, open []int32) bool {
	m.visits, m.component = 0, loose
	for _, i := range open {
		if m.label[i] == 0 && !m.connect(e, i) {
			for _, j := range m.stack {
				m.label[j] = loose
			}
			m.stack = m.stack[:0]
		}
	}
	if m.component == loose {
		return true
	}
	for _, i := range open {
		if e.Interrupted() {
			break
		}
		for j := range m.successors(e, i) {
			if j != nobody && m.label[j] != loose && m.label[j] != m.label[i] && !e.Remove(m.vars[i], m.value[j]) {
				return false
			}
		}
	}
	return true
}

// connect is Tarjan's search for strongly connected components, whose labels count
// down from loose. It gives up, with false, on meeting a loose variable: all on the
// stack lead there. A variable with a value for each open one counts as loose, since
// it has a free value or closes a cycle with any that leads to it. So does any after an
// interruption, which only prunes less.
func (m *matching) connect(e *engine.Engine, i int32) bool {
	m.visits++
	visit, below := m.visits, len(m.stack)
	m.label[i], m.stack = visit, append(m.stack, i)
	if e.Size(m.vars[i]) >= m.open || e.Interrupted() {
		return false
	}
	for j := range m.successors(e, i) {
		if j == nobody || m.label[j] == loose || m.label[j] == 0 && !m.connect(e, j) {
			return false
		}
		m.label[i] = min(m.label[i], m.label[j])
	}
	if m.label[i] == visit {
		m.component--
		for _, j := range m.stack[below:] {
			m.label[j] = m.component
		}
		m.stack = m.stack[:below]
	}
	return true
}
