package recursion

import (
	"cmp"
	"slices"

	"rizzo2go/internal/ir/typed"
)

// A slot is something whose size is tracked around a cycle: a parameter of a node, or a part of one.
type slot int

// A place says where a slot lies.
type place struct {
	position int  // of its parameter
	fine     bool // it is neither a parameter nor a component of a tuple that is one
}

// A bound says that a value is no larger than a slot, or if strict, smaller.
type bound struct {
	slot   slot
	strict bool
}

// A size is what is known about a value. The zero size knows nothing, and is always right.
type size struct {
	bounds   []bound // ordered by slot, one for each
	parts    []size  // of each component of a tuple, or of each field of a data type, in the order of partIndex
	elements []size  // of all that a data type holds for each of its parameters, or of a signal's current value
}

// mostVariants bounds the fields and constructors of a type with several constructors whose fields are followed.
const mostVariants = 32

// partIndex gives the position of a constructor's first field among those of its type, or -1 if they are not followed.
// The fields of the constructors that a value is not made with count as the smallest there are.
func partIndex(ctor *typed.Ctor) (index int) {
	ctors, total := ctor.Data.Ctors, 0
	if len(ctors) > mostVariants {
		return -1
	}
	for _, other := range ctors {
		if other == ctor {
			index = total
		}
		total += len(other.Fields)
	}
	if len(ctors) > 1 && total > mostVariants {
		return -1
	}
	return index
}

// newParam gives the size of a parameter: a slot for the whole, and one for each part.
func (g *Graph) newParam(position int, t *typed.Type) size {
	const deepest = 4
	spare := 64 // for the parts of parts
	var build func(t *typed.Type, depth int, fine bool) size
	build = func(t *typed.Type, depth int, fine bool) size {
		s := size{bounds: []bound{{slot: slot(len(g.places))}}}
		g.places = append(g.places, place{position, fine})
		parts := partTypes(t)
		if depth > 0 {
			if depth == deepest || len(parts) > spare {
				return s
			}
			spare -= len(parts)
		}
		for _, part := range parts {
			s.parts = append(s.parts, build(part, depth+1, depth > 0 || t.Kind != typed.KindTuple))
		}
		return s
	}
	return build(t, 0, false)
}

// partTypes gives the types of a value's parts. Those of fields are as declared.
func partTypes(t *typed.Type) (types []*typed.Type) {
	if t.Kind == typed.KindTuple {
		return t.Args
	}
	if t.Kind != typed.KindData || len(t.Data.Ctors) == 0 || partIndex(t.Data.Ctors[0]) < 0 {
		return nil
	}
	for _, ctor := range t.Data.Ctors {
		for _, field := range ctor.Fields {
			types = append(types, field.Type)
		}
	}
	return types
}

// match calls each with every slot of a parameter, and the size of what an argument puts there. The fine slots are left
// out unless they are asked for.
func (g *Graph) match(param, arg size, fine bool, each func(slot, size)) {
	each(param.bounds[0].slot, arg)
	for i, part := range param.parts {
		if fine || !g.places[part.bounds[0].slot].fine {
			g.match(part, g.component(arg, i), fine, each)
		}
	}
}

// inside gives the size of anything under a value's constructor.
func (s size) inside() size {
	var inner size
	for _, b := range s.bounds {
		inner.bounds = append(inner.bounds, bound{b.slot, true})
	}
	return inner
}

func nth(sizes []size, i int) size {
	if i < len(sizes) {
		return sizes[i]
	}
	return size{}
}

// component gives the size of the i-th part, which is no larger than the whole.
func (g *Graph) component(s size, i int) size { return g.both(size{bounds: s.bounds}, nth(s.parts, i)) }

// element gives the size of what a value holds for the i-th parameter of its type.
func (g *Graph) element(s size, i int) size { return g.both(s.inside(), nth(s.elements, i)) }

// field gives the size of the i-th field of a value that is made with ctor.
func (g *Graph) field(s size, ctor *typed.Ctor, i int) size {
	field := s.inside()
	if first := partIndex(ctor); first >= 0 {
		field = g.both(field, nth(s.parts, first+i))
	}
	if s.elements == nil {
		return field
	}
	return g.both(field, g.spread(ctor.Fields[i].Type, func(v *typed.TypeVar) size {
		return nth(s.elements, slices.Index(ctor.Data.Params, v))
	}))
}

// both gives the size of a value of which a and b hold.
func (g *Graph) both(a, b size) size {
	if g.budget -= 1 + len(b.bounds); g.budget < 0 {
		return size{}
	}
	each := func(a, b []size) []size {
		if len(a) < len(b) {
			a, b = b, a
		}
		if b == nil {
			return a
		}
		merged := slices.Clone(a)
		for i := range b {
			merged[i] = g.both(a[i], b[i])
		}
		return merged
	}
	bounds := slices.Concat(a.bounds, b.bounds)
	slices.SortFunc(bounds, func(x, y bound) int { return cmp.Compare(x.slot, y.slot) })
	kept := bounds[:0]
	for _, x := range bounds {
		if last := len(kept) - 1; last >= 0 && kept[last].slot == x.slot {
			kept[last].strict = kept[last].strict || x.strict
		} else {
			kept = append(kept, x)
		}
	}
	return size{kept, each(a.parts, b.parts), each(a.elements, b.elements)}
}

// either gives the size of a value of which a or b holds.
func (g *Graph) either(a, b size) (s size) {
	if g.budget -= 1 + len(a.bounds); g.budget < 0 {
		return s
	}
	for _, x := range a.bounds {
		if i, found := slices.BinarySearchFunc(b.bounds, x.slot, func(y bound, at slot) int { return cmp.Compare(y.slot, at) }); found {
			s.bounds = append(s.bounds, bound{x.slot, x.strict && b.bounds[i].strict})
		}
	}
	for i := range max(len(a.parts), len(b.parts)) {
		s.parts = append(s.parts, g.either(g.component(a, i), g.component(b, i)))
	}
	for i := range max(len(a.elements), len(b.elements)) {
		s.elements = append(s.elements, g.either(g.element(a, i), g.element(b, i)))
	}
	return s
}

// anyOf gives the size of a value of which one of the sizes holds.
func (g *Graph) anyOf(sizes []size) size {
	s := nth(sizes, 0)
	for _, other := range sizes[min(1, len(sizes)):] {
		s = g.either(s, other)
	}
	return s
}

// substitute restates the size of a function's result for one call. Slots that are not given belong to the enclosing
// functions, which the caller sees too.
func (g *Graph) substitute(s size, given map[slot]size) (result size) {
	if g.budget--; g.budget < 0 {
		return result
	}
	for _, part := range s.parts {
		result.parts = append(result.parts, g.substitute(part, given))
	}
	for _, element := range s.elements {
		result.elements = append(result.elements, g.substitute(element, given))
	}
	for _, b := range s.bounds {
		switch arg, ok := given[b.slot]; {
		case !ok:
			result = g.both(result, size{bounds: []bound{b}})
		case b.strict:
			result = g.both(result, arg.inside())
		default:
			result = g.both(result, size{bounds: arg.bounds})
		}
	}
	return result
}
