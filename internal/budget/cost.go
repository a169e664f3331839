package budget

import (
	"errors"
	"math"
)

// MaxCost bounds the size of every cost and sum of costs. It leaves room to add
// or subtract four of them in 64 bits.
const MaxCost = 1 << 60

// Infinite stands for the cost of what cannot be done.
const Infinite = math.MaxInt64

// ErrOverflow reports costs that could add up past [MaxCost].
var ErrOverflow = errors.New("the costs are too large: their sum could pass 2^60")

// AddCosts returns a+b, or ErrOverflow if either or their sum is past [MaxCost].
func AddCosts(a, b int64) (int64, error) {
	if sum := a + b; min(a, b, sum) >= -MaxCost && max(a, b, sum) <= MaxCost {
		return sum, nil
	}
	return 0, ErrOverflow
}

// CheckCosts returns ErrOverflow unless count costs from least to most are safe
// to add up.
func CheckCosts(least, most int64, count int) error {
	if each := MaxCost / int64(max(count, 1)); least < -each || most > each {
		return ErrOverflow
	}
	return nil
}
