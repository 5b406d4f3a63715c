package rt

import (
	"hash/maphash"
	"math"
	"math/bits"
)

// A table is a hash table with linear probing, which is at most half full. Go's map will not do, since keys are equal by
// Rizzo's rules: by their contents however they are stored, and with NaN equal to itself.
type table[T any] struct {
	slots []slot[T] // none, or a power of two
	used  int
}

type slot[T any] struct {
	hash uint64
	item *T
	hint hint
}

const minSlots = 8

func (t *table[T]) at(i uint64) *slot[T] { return &t.slots[i&uint64(len(t.slots)-1)] }

func (t *table[T]) add(hash uint64, item *T) {
	if t.used++; 2*t.used > len(t.slots) {
		t.resize(max(2*len(t.slots), minSlots))
	}
	t.put(slot[T]{hash: hash, item: item})
}

func (t *table[T]) put(s slot[T]) {
	i := s.hash
	for t.at(i).item != nil {
		i++
	}
	*t.at(i) = s
}

func (t *table[T]) resize(size int) {
	old := t.slots
	t.slots = make([]slot[T], size)
	for _, s := range old {
		if s.item != nil {
			t.put(s)
		}
	}
}

// replace puts next in the place of an item, or removes the item if next is nil.
func (t *table[T]) replace(hash uint64, item, next *T) {
	gap := hash
	for t.at(gap).item != item {
		gap++
	}
	if next != nil {
		*t.at(gap) = slot[T]{hash: hash, item: next}
		return
	}
	// No search may find a gap before its item, so each item that was pushed past the gap moves back into it.
	mask := uint64(len(t.slots) - 1)
	for i := gap + 1; t.at(i).item != nil; i++ {
		if s := t.at(i); (i-s.hash)&mask >= i-gap {
			*t.at(gap), gap = *s, i
		}
	}
	*t.at(gap) = slot[T]{}
	if t.used--; 16*t.used < len(t.slots) && len(t.slots) > 16*minSlots {
		t.resize(len(t.slots) / 4)
	}
}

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
