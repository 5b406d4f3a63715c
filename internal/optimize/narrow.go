package optimize

import (
	"fmt"
	"slices"

	"rizzo2go/internal/ir/core"
)

// narrow redirects a closure that has been given arguments which its function ignores, to a version of the function
// without them. Lower makes no such closure, but applying a known one can, and it must hold no more than it would have.
func (o *optimizer) narrow(b core.Bind) core.Bind {
	base, held := b.Func, len(b.Args)
	if b.Op != core.OpClosure || !slices.ContainsFunc(base.Params[:held], func(v *core.Var) bool { return v.Ignored }) {
		return b
	}
	var params, args []*core.Var
	patterns := make([]pattern, held)
	for i, param := range base.Params[:held] {
		if !param.Ignored {
			params, args, patterns[i].value = append(params, param), append(args, b.Args[i]), param
		}
	}
	general := o.infoOf(base)
	key := fmt.Sprint(general.id, " narrowed at ", held)
	if o.specialised[key] == nil {
		f := &core.Func{Name: base.Name, Span: base.Span, Params: append(params, base.Params[held:]...), Result: base.Result}
		if o.prog.Stored != nil {
			describeVersion(f, base, patterns)
		}
		info := o.infoOf(f)
		info.lineage, info.size = general.lineage, general.size
		info.write = func() *core.Block {
			o.simplify(base)
			return base.Body
		}
		o.specialised[key] = f
	}
	b.Func, b.Args = o.specialised[key], args
	return b
}
