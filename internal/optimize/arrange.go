package optimize

import (
	"cmp"
	"slices"

	"rizzo2go/internal/ir/core"
)

// arrangeFields puts the fields of each shape in the order in which its Advance first reads them, so that two which differ
// only in that order are alike.
func (o *optimizer) arrangeFields() {
	orders := map[*core.Shape][]int{}
	for _, shape := range o.prog.Shapes {
		if shape.Advance == nil {
			continue
		}
		order := readingOrder(shape.Advance)
		orders[shape], shape.Advance.Params, shape.Leaves = order, permuted(shape.Advance.Params, order), slices.Clone(shape.Leaves)
		if shape.Split != nil {
			shape.Split.Params = permuted(shape.Split.Params, order)
		}
		for i, leaf := range shape.Leaves {
			shape.Leaves[i].Field = slices.Index(order, leaf.Field)
		}
		moveFields(shape, func(field int) int { return slices.Index(order, field) })
		slices.SortFunc(shape.Leaves, func(a, b core.Leaf) int { return cmp.Or(cmp.Compare(a.Field, b.Field), cmp.Compare(a.Op, b.Op)) })
	}
	for _, f := range o.prog.Funcs {
		f.Body.Walk(func(b *core.Bind) {
			if order := orders[b.Shape]; order != nil {
				own := len(b.Args) - len(order) // a signal's head
				b.Args = slices.Concat(b.Args[:own], permuted(b.Args[own:], order))
			}
		})
	}
}

// readingOrder gives the indices of f's parameters. Those that it only hands to a shape come last.
func readingOrder(f *core.Func) (order []int) {
	add := func(vars []*core.Var) {
		for _, v := range vars {
			if i := slices.Index(f.Params, v); i >= 0 && !slices.Contains(order, i) {
				order = append(order, i)
			}
		}
	}
	f.Body.Walk(func(b *core.Bind) {
		if b.Shape == nil {
			add(b.Args)
		}
	})
	add(f.Params)
	return order
}

func permuted(vars []*core.Var, order []int) []*core.Var {
	result := make([]*core.Var, len(order))
	for i, from := range order {
		result[i] = vars[from]
	}
	return result
}
