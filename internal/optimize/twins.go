package optimize

import (
	"fmt"
	"slices"

	"rizzo2go/internal/ir/core"
)

// mergeTwins finds the parameters and fields that always hold the same value as an earlier one, such as the state of a
// scan and its head, and reads that instead. With one owner, the data can then be updated in place. It gives them, since
// they need not stay even for the sake of what they hold.
func (o *optimizer) mergeTwins(fixed map[*core.Func]bool) map[*core.Func][]bool {
	p := o.prog
	first := map[*core.Func][]int{} // for each parameter, the first that has not been seen to differ from it
	for _, f := range p.Funcs {
		first[f] = make([]int, len(f.Params))
		separate(first[f], func(i int) any {
			if fixed[f] {
				return i
			}
			return f.Params[i].Type
		})
	}
	for _, shape := range p.Shapes {
		if shape.Split != nil {
			first[shape.Split] = first[shape.Advance]
		}
	}
	for changed := true; changed; {
		changed = false
		for _, f := range p.Funcs {
			r := twinsOf(f, first[f])
			f.Body.Walk(func(b *core.Bind) {
				if b.Code() == nil || fixed[b.Code()] {
					return
				}
				args := b.Args[len(b.Args)-len(b.Code().Params):]
				changed = separate(first[b.Code()], func(i int) any {
					if args[i].Lit != nil {
						return fmt.Sprintf("%#v", *args[i].Lit)
					} else if twin := r[args[i]]; twin != nil {
						return twin
					}
					return args[i]
				}) || changed
			})
		}
	}
	for _, shape := range p.Shapes {
		moveFields(shape, func(field int) int { return first[shape.Advance][field] })
	}
	twins := map[*core.Func][]bool{}
	for _, f := range p.Funcs {
		for i, j := range first[f] {
			twins[f] = append(twins[f], i != j)
		}
		if slices.Contains(twins[f], true) {
			f.Body = copyBlock(f.Body, twinsOf(f, first[f]))
		}
	}
	return twins
}

func twinsOf(f *core.Func, first []int) renaming {
	r := renaming{}
	for i, param := range f.Params {
		r[param] = f.Params[first[i]]
	}
	return r
}

// separate parts the parameters that have different keys, and reports whether it parted any.
func separate(first []int, key func(int) any) (changed bool) {
	seen := map[[2]any]int{}
	for i, j := range first {
		k := [2]any{j, key(i)}
		if _, ok := seen[k]; !ok {
			seen[k] = i
		}
		first[i], changed = seen[k], changed || seen[k] != j
	}
	return changed
}
