// Package bigrand draws large integers from a seeded source.
package bigrand

import (
	"encoding/binary"
	"math/big"
	"math/rand/v2"
)

// Below returns a uniform integer from 0 up to but not including n, which must
// be positive. The same source gives the same integer on every platform.
func Below(r *rand.Rand, n *big.Int) *big.Int {
	words := (n.BitLen() + 63) / 64
	x, bytes := new(big.Int), make([]byte, 8*words)
	for {
		for i := range words {
			binary.BigEndian.PutUint64(bytes[8*i:], r.Uint64())
		}
		if x.Rsh(x.SetBytes(bytes), uint(64*words-n.BitLen())).Cmp(n) < 0 {
			return x
		}
	}
}
