package lower

import (
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/typed"
)

// suspend translates a Delay of a frozen program, alone as an OpClosure or with the Later after <|> as an OpThen.
func (s *scope) suspend(bd *core.Builder, t *core.Type, op core.Op, d *typed.Delay, later ...typed.Expr) *core.Var {
	code, args := typed.Suspended(d.Body)
	return bd.Add(t, core.Bind{Op: op, Func: s.top.instance(code, nil, code.Span), Args: append(s.exprs(bd, args), s.exprs(bd, later)...)})
}

// stored translates all that an instance can hold.
func (l *lowerer) stored(source *typed.Stored) *core.Stored {
	stored := &core.Stored{Codes: map[core.Code]*core.Form{}, Values: map[*core.Global]*core.Form{}}
	for _, f := range source.Forms {
		form := l.form(f)
		if stored.Forms = append(stored.Forms, form); form.Global != nil {
			stored.Values[form.Global] = form
		}
	}
	for _, def := range l.prog.Source.Defs {
		lambda, ok := def.Body.(*typed.Lambda)
		for held := 0; ok && held <= len(lambda.Clauses[0].Patterns); held++ {
			form := source.Codes[typed.Code{Def: def, Held: held}]
			if form == nil {
				continue
			}
			f := l.top.instance(def, nil, def.Span)
			stored.Codes[core.Code{Func: f, Held: held}], f.Reaches = stored.Forms[form.Index], nil
			for _, value := range form.Reaches {
				f.Reaches = append(f.Reaches, stored.Forms[value.Index].Global)
			}
		}
	}
	return stored
}

var makerOps = map[typed.FormKind]core.Op{
	typed.FormClosure: core.OpClosure, typed.FormDelay: core.OpClosure, typed.FormThen: core.OpThen, typed.FormSignal: core.OpCons,
	typed.FormNever: core.OpNever, typed.FormWait: core.OpWait, typed.FormWatch: core.OpWatch, typed.FormTail: core.OpTail,
	typed.FormSelect: core.OpSelect, typed.FormCollection: core.OpGather,
}

func (l *lowerer) form(f *typed.Form) *core.Form {
	form := &core.Form{Index: f.Index, Kind: f.Kind, Type: l.top.typeOf(f.Type)}
	var params []*core.Var
	for _, field := range f.Fields {
		form.Fields, params = append(form.Fields, l.top.typeOf(field)), append(params, &core.Var{Type: l.top.typeOf(field)})
	}
	if f.Kind == typed.FormCollection { // it is made empty, and is then given its members and its head
		params = params[:len(params)-2]
	}
	switch op, isMade := makerOps[f.Kind]; {
	case isMade:
		form.Make = l.function("restore", diag.Span{}, params, form.Type, func(bd *core.Builder) *core.Var { return l.remake(bd, f, op, params) })
	case f.Kind == typed.FormCtor && f.Ctor == nil:
		form.Ctor = form.Type.Ctors[0]
	case f.Kind == typed.FormCtor:
		form.Ctor = form.Type.Ctors[f.Ctor.Index]
	case f.Code.Def != nil:
		form.Global = l.global(f.Code.Def)
	}
	return form
}

func (l *lowerer) remake(bd *core.Builder, f *typed.Form, op core.Op, fields []*core.Var) *core.Var {
	b := core.Bind{Op: op}
	if def := f.Code.Def; def != nil {
		b.Func = l.top.instance(def, nil, def.Span)
		for _, param := range b.Func.Params[:f.Code.Held] {
			if param.Ignored {
				b.Args = append(b.Args, bd.Op(param.Type, core.OpUnset))
			} else {
				b.Args, fields = append(b.Args, fields[0]), fields[1:]
			}
		}
	}
	b.Args = append(b.Args, fields...)
	return bd.Add(l.top.typeOf(f.Type), b)
}
