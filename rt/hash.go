package rt

import (
	"hash/maphash"
	"math"
	"math/bits"
)

// The seeds differ in each process, so that whoever chooses the keys cannot make them collide.
var (
	textSeed   = maphash.MakeSeed()
	numberSeed = maphash.String(textSeed, "seed")
)

// HashInt adds a part of a key to the hash of those before it, which starts as 0.
func HashInt(hash uint64, n int64) uint64 {
	high, low := bits.Mul64(hash^numberSeed^uint64(n), 0x9e3779b97f4a7c15)
	high, low = bits.Mul64(high^low, 0xbf58476d1ce4e5b9)
	return high ^ low
}

// HashFloat is like HashInt. Both zeros are one key, and so is every NaN.
func HashFloat(hash uint64, x float64) uint64 {
	if x == 0 || math.IsNaN(x) {
		return HashInt(hash, 0)
	}
	return HashInt(hash, int64(math.Float64bits(x)))
}

// HashString is like HashInt.
func HashString(hash uint64, s string) uint64 {
	return HashInt(hash, int64(maphash.String(textSeed, s)))
}
