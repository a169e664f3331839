package engine_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/automata/automata/engine"
	"github.com/automata/automata/model"
)

// A domain in each representation follows a plain sorted list through random
// changes and backtracks. A far value makes it too wide for a bit set.
func TestDomainsFollowAList(t *testing.T) {
	for seed := range uint64(400) {
		r := rand.New(rand.NewPCG(seed, 0))
		width := []int{5, 64, 65, 300}[seed%4]
		var want []int
		for v := range width {
			if seed%3 == 0 || r.IntN(4) > 0 || v == 0 {
				want = append(want, v-40)
			}
		}
		if seed%5 < 2 {
			want = append(want, model.MaxValue)
		}
		e := engine.New(model.New())
		x := e.Model().NewVar("x", model.Values(want...))
		var stack [][]int
		for range 80 {
			if len(stack) > 0 && r.IntN(3) == 0 {
				e.Pop()
				want, stack = stack[len(stack)-1], stack[:len(stack)-1]
			} else {
				e.Push()
				stack = append(stack, want)
				ok, gone := randomChange(r, e, x, r.IntN(width+20)-50)
				left := slices.DeleteFunc(slices.Clone(want), gone)
				if ok != (len(left) > 0) {
					t.Fatalf("seed %d: a change that leaves %v returned %t", seed, left, ok)
				}
				if ok {
					want = left
				}
			}
			checkDomain(t, e, x, want, r.IntN(width+140)-120)
		}
	}
}

func randomChange(r *rand.Rand, e *engine.Engine, x model.Var, at int) (ok bool, gone func(v int) bool) {
	switch r.IntN(12) {
	case 0:
		return e.Fix(x, at), func(v int) bool { return v != at }
	case 1:
		return e.SetMin(x, at), func(v int) bool { return v < at }
	case 2:
		return e.SetMax(x, at), func(v int) bool { return v > at }
	case 3, 4, 5:
		end := at + r.IntN(90) - 5
		return e.RemoveRange(x, at, end), func(v int) bool { return at <= v && v <= end }
	case 6, 7:
		mask := r.Uint64()
		return e.RemoveBits(x, at, mask), func(v int) bool { return v >= at && mask>>(v-at)&1 == 1 }
	}
	return e.Remove(x, at), func(v int) bool { return v == at }
}

func checkDomain(t *testing.T, e *engine.Engine, x model.Var, want []int, from int) {
	t.Helper()
	got := slices.Collect(e.Values(x))
	if !slices.Equal(got, want) || e.Size(x) != len(want) || e.Min(x) != want[0] || e.Max(x) != want[len(want)-1] {
		t.Fatalf("got %v of size %d from %d to %d, want %v", got, e.Size(x), e.Min(x), e.Max(x), want)
	}
	for i := range 64 {
		_, has := slices.BinarySearch(want, from+i)
		if e.Contains(x, from+i) != has || (e.Bits(x, from)>>i&1 == 1) != has {
			t.Fatalf("Contains or Bits is wrong about %d in %v", from+i, want)
		}
	}
}

func TestStoredValuesAreRestored(t *testing.T) {
	e := engine.New(model.New())
	var state struct {
		a int
		b int32
		c uint64
	}
	for i := 1; i <= 3; i++ {
		e.Store(&state.a, -i)
		e.Store(&state.a, i)
		e.StoreInt32(&state.b, int32(i))
		e.StoreUint64(&state.c, uint64(i))
		e.Push()
	}
	for _, want := range []int{3, 2, 1, 1} {
		if e.Pop(); state.a != want || int(state.b) != want || int(state.c) != want {
			t.Errorf("got %v, want all %d", state, want)
		}
	}
}
