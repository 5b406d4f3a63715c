package optimize

import (
	"slices"

	"rizzo2go/internal/ir/core"
)

// mergeEqualParams makes each function use only the first of some parameters that are always given the same data. The head
// and the state of a fused scan are such a pair, and with one owner the data can be updated in place.
func (o *optimizer) mergeEqualParams() {
	p := o.prog
	// first gives, for each parameter, the first that may still be equal to it. A Split shares that of its Advance.
	first, fixed := map[*core.Func][]int{}, map[*core.Func]bool{}
	for _, f := range p.Entries() {
		fixed[f] = true
	}
	for _, f := range p.Funcs {
		f.Body.Walk(func(b *core.Bind) {
			if b.Op == core.OpClosure || b.Shape != nil && p.Stored != nil {
				fixed[b.Code()] = true
			}
		})
	}
	for _, f := range p.Funcs {
		for i, param := range f.Params {
			if t := param.Type; !fixed[f] && t.Kind > core.Bool && t.Kind <= core.Data {
				i = slices.IndexFunc(f.Params, func(v *core.Var) bool { return v.Type == t })
			}
			first[f] = append(first[f], i)
		}
	}
	for _, shape := range p.Shapes {
		if shape.Split != nil {
			first[shape.Split] = first[shape.Advance]
		}
	}
	for changed := true; changed; {
		changed = false
		for _, f := range p.Funcs {
			same := firstOfEach(f, first[f])
			f.Body.Walk(func(b *core.Bind) {
				if callee := b.Code(); callee != nil && !fixed[callee] {
					changed = tellApart(first[callee], b.Args[len(b.Args)-len(callee.Params):], same) || changed
				}
			})
		}
	}
	for _, f := range p.Funcs {
		if same := firstOfEach(f, first[f]); slices.ContainsFunc(f.Params, func(v *core.Var) bool { return same[v] != v }) {
			f.Body = copyBlock(f.Body, same)
		}
	}
}

func firstOfEach(f *core.Func, first []int) renaming {
	same := renaming{}
	for i, param := range f.Params {
		same[param] = f.Params[first[i]]
	}
	return same
}

// tellApart splits the classes of parameters that get different arguments at one call, and reports whether it split any.
func tellApart(first []int, args []*core.Var, same renaming) (changed bool) {
	type class struct {
		first int
		arg   *core.Var
	}
	leaders := map[class]int{}
	for i, arg := range args {
		if same[arg] != nil {
			arg = same[arg]
		}
		key := class{first[i], arg}
		if _, seen := leaders[key]; !seen {
			leaders[key] = i
		}
		first[i], changed = leaders[key], changed || first[i] != leaders[key]
	}
	return changed
}
