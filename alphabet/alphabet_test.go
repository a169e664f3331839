package alphabet_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/automata/automata/alphabet"
)

func Example() {
	shifts, _ := alphabet.New("day", "night", "day off")
	night, _ := shifts.Lookup("night")
	fmt.Println(shifts.Format(alphabet.Word{night, night, 2}))
	fmt.Println(shifts.FormatSet(shifts.All().Difference(alphabet.SetOf(night))))
	// Output:
	// night night "day off"
	// [day "day off"]
}

func TestSetsAgreeWithMaps(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	draw := func() (set alphabet.Set, has [200]bool) {
		for range r.IntN(6) {
			s := alphabet.Symbol(r.IntN(4)*63 + r.IntN(3))
			set, has[s] = set.Union(alphabet.SetOf(s)), true
		}
		return set, has
	}
	for range 500 {
		a, inA := draw()
		b, inB := draw()
		for s := range alphabet.Symbol(200) {
			if a.Union(b).Has(s) != (inA[s] || inB[s]) || a.Intersect(b).Has(s) != (inA[s] && inB[s]) || a.Difference(b).Has(s) != (inA[s] && !inB[s]) {
				t.Fatalf("%v and %v at %d", a.Symbols(), b.Symbols(), s)
			}
		}
		if a.Equal(b) != (inA == inB) || !a.Difference(a).Equal(alphabet.Set{}) || a.Len() != len(a.Symbols()) || a.Has(-1) {
			t.Fatalf("%v and %v", a.Symbols(), b.Symbols())
		}
	}
	for _, k := range []int{0, 1, 63, 64, 65, 128} {
		if got := alphabet.Numbers(k).All().Len(); got != k {
			t.Errorf("all of %d symbols are %d", k, got)
		}
	}
}
