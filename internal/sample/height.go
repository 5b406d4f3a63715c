package sample

import (
	"fmt"
	"math"
	"slices"

	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/typed"
)

// endless is the height of a type without a value, such as data T = t T.
const endless = math.MaxInt / 2

// heights holds, for each data type by its key, the fewest constructors one inside another that a value of it can have.
type heights map[string]int

func typeKey(t *typed.Type) string {
	key := fmt.Sprintf("%d %p(", t.Kind, t.Data)
	for _, arg := range t.Args {
		key += typeKey(arg)
	}
	return key + ")"
}

// of gives the greatest height among some types of plain data.
func (h heights) of(types ...*typed.Type) (height int) {
	for _, t := range types {
		if t.Kind != typed.KindData {
			height = max(height, h.of(t.Args...))
			continue
		}
		key := typeKey(t)
		if _, ok := h[key]; !ok {
			h.settle(h.discover(t, nil))
		}
		height = max(height, h[key])
	}
	return height
}

// discover appends the data types in t that are new, and takes them to be endless.
func (h heights) discover(t *typed.Type, found []*typed.Type) []*typed.Type {
	parts := t.Args
	if t.Kind == typed.KindData {
		if _, ok := h[typeKey(t)]; ok {
			return found
		}
		h[typeKey(t)], found, parts = endless, append(found, t), nil
		for _, c := range t.Data.Ctors {
			parts = append(parts, interp.FieldTypes(t, c)...)
		}
	}
	for _, part := range parts {
		found = h.discover(part, found)
	}
	return found
}

// settle lowers the heights of the types until none changes.
func (h heights) settle(types []*typed.Type) {
	for changed := true; changed; {
		changed = false
		for _, t := range slices.Backward(types) {
			if height := 1 + h.of(interp.FieldTypes(t, h.shallowest(t))...); height < h[typeKey(t)] {
				h[typeKey(t)], changed = height, true
			}
		}
	}
}

// shallowest gives the constructor of a value of t with the least height.
func (h heights) shallowest(t *typed.Type) *typed.Ctor {
	return slices.MinFunc(t.Data.Ctors, func(a, b *typed.Ctor) int {
		return h.of(interp.FieldTypes(t, a)...) - h.of(interp.FieldTypes(t, b)...)
	})
}

// inhabited reports whether each of the types has a value.
func (h heights) inhabited(types ...*typed.Type) bool { return h.of(types...) < endless }
