// Package table is the hash table behind keyed collections and the index of a Map. Go's map will not do, since keys are
// equal by Rizzo's rules: by their contents however they are stored, and with NaN equal to itself.
package table

// A Table finds items by linear probing. It knows nothing of keys, so its user searches: from At(hash) onwards, until a slot
// without an Item. Each slot has room for an E of the user's. An item is a pointer whose type the table does not
// name, since Go would compile it again for each.
type Table[E any] struct {
	Slots []Slot[E] // none, or a power of two
	used  int
}

// A Slot is empty if its Item is nil.
type Slot[E any] struct {
	Extra E
	Hash  uint64
	Item  any
}

const minSlots = 8

// At gives slot i, going round. There must be some.
func (t *Table[E]) At(i uint64) *Slot[E] { return &t.Slots[i&uint64(len(t.Slots)-1)] }

// Add adds an item. The table stays at most two thirds full.
func (t *Table[E]) Add(hash uint64, item any) {
	if t.used++; 3*t.used > 2*len(t.Slots) {
		t.resize(max(2*len(t.Slots), minSlots))
	}
	t.put(Slot[E]{Hash: hash, Item: item})
}

func (t *Table[E]) put(s Slot[E]) {
	i := s.Hash
	for t.At(i).Item != nil {
		i++
	}
	*t.At(i) = s
}

func (t *Table[E]) resize(size int) {
	old := t.Slots
	t.Slots = make([]Slot[E], size)
	clear(t.Slots) // a new page that is read first, as put would, takes two faults
	for _, s := range old {
		if s.Item != nil {
			t.put(s)
		}
	}
}

// Replace puts next in the place of an item that has been added, or removes the item if next is nil.
func (t *Table[E]) Replace(hash uint64, item, next any) {
	gap := hash
	for t.At(gap).Hash != hash || t.At(gap).Item != item {
		gap++
	}
	if next != nil {
		*t.At(gap) = Slot[E]{Hash: hash, Item: next}
		return
	}
	// No search may find a gap before its item, so each item that was pushed past the gap moves back into it.
	mask := uint64(len(t.Slots) - 1)
	for i := gap + 1; t.At(i).Item != nil; i++ {
		if s := t.At(i); (i-s.Hash)&mask >= i-gap {
			*t.At(gap), gap = *s, i
		}
	}
	*t.At(gap) = Slot[E]{}
	if t.used--; 16*t.used < len(t.Slots) && len(t.Slots) > 16*minSlots {
		t.resize(len(t.Slots) / 4)
	}
}
