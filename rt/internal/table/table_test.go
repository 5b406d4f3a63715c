package table

import (
	"math/rand/v2"
	"testing"
)

// Few hashes are in use, and some are at the end of the table, so runs are long and wrap round.
func TestTableFindsWhatItHoldsAndShrinks(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 7))
	var tb Table[struct{}]
	var held []Slot[struct{}]
	check := func() {
		for _, s := range held {
			for i := s.Hash; tb.At(i).Item != s.Item; i++ {
				if tb.At(i).Item == nil {
					t.Fatalf("with %d items, one with the hash %d is lost", len(held), s.Hash)
				}
			}
		}
	}
	for _, size := range []int{3, 0, 40, 5, 300, 0} {
		for len(held) != size {
			if grows := random.IntN(4) != 0 == (len(held) < size); grows || len(held) == 0 {
				s := Slot[struct{}]{Hash: uint64(random.Int64N(12)*5 - 30), Item: new(int)}
				tb.Add(s.Hash, s.Item)
				held = append(held, s)
			} else {
				i, last := random.IntN(len(held)), len(held)-1
				tb.Replace(held[i].Hash, held[i].Item, nil)
				held[i], held = held[last], held[:last]
			}
			check()
		}
	}
	if tb.used != 0 || len(tb.Slots) > 16*minSlots {
		t.Errorf("an empty table counts %d items in %d slots", tb.used, len(tb.Slots))
	}
}
