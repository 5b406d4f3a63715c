package lower

import (
	"slices"

	"rizzo2go/internal/ir/core"
)

// trimArguments keeps a partial application from holding the fields of a tuple or a record that its function never
// reads. Such a function gets its arguments in stages. Each takes the fields that are read out of its arguments, and gives
// a closure of the next. The last puts them together again, with the other fields unset, and calls the function.
//
// It reports whether it changed anything, in which case u no longer describes the program.
func (u *usage) trimArguments(p *core.Program) (changed bool) {
	for _, f := range p.Funcs {
		stages := map[int]*core.Func{}
		for _, b := range u.sites[f] {
			if b.Op != core.OpClosure || !slices.ContainsFunc(f.Params[:max(0, len(f.Params)-1)], u.isPartlyRead) {
				continue
			}
			n := len(b.Args)
			if stages[n] == nil {
				stages[n] = u.stage(f, b.Var.Type, nil, n)
			}
			if b.Func, changed = stages[n], true; len(b.Func.Params) == n {
				b.Op = core.OpCall
			}
		}
	}
	return changed
}

func (u *usage) isPartlyRead(param *core.Var) bool {
	return u.used[param] && u.wastes(param.Type, []*core.Var{param})
}

// wastes reports whether code that knows a value as these variables leaves unread a part that may be large.
func (u *usage) wastes(t *core.Type, known []*core.Var) bool {
	switch {
	case len(known) == 0:
		return !slices.Contains([]core.Kind{core.Unit, core.Bool, core.Int, core.Nat, core.Float, core.Char}, t.Kind)
	case slices.ContainsFunc(known, func(v *core.Var) bool { return u.whole[v] }):
		return false
	}
	for i, field := range t.Ctors[0].Fields {
		if u.wastes(field, u.field(known, i)) {
			return true
		}
	}
	return false
}

// field gives the used variables that read one field of any of these.
func (u *usage) field(known []*core.Var, index int) (vars []*core.Var) {
	for _, v := range known {
		for _, b := range u.reads[v] {
			if b.Index == index {
				vars = append(vars, b.Var)
			}
		}
	}
	return vars
}

// An argument gives the value for a parameter, in the last stage.
type argument func(*core.Builder) *core.Var

// stage gives the function that takes the arguments after those that have been given. It takes at least the next
// `together` of them, after which what remains of f has the type rest, and stops once it has one to trim.
func (u *usage) stage(f *core.Func, rest *core.Type, given []argument, together int) *core.Func {
	stage, open := &core.Func{Name: f.Name, Span: f.Span}, f.Params[len(given):]
	count := len(open)
	if i := slices.IndexFunc(open[:count-1], u.isPartlyRead); i >= 0 {
		count = max(i+1, together)
	}
	if stage.Result = rest; count > together {
		stage.Result = rest.Result(count - together)
	}
	stage.Body = (&core.Builder{Span: f.Span}).Block(func(bd *core.Builder) *core.Var {
		for _, param := range open[:count] {
			own := &core.Var{Name: param.Name, Type: param.Type}
			stage.Params = append(stage.Params, own)
			if given = append(slices.Clip(given), func(*core.Builder) *core.Var { return own }); count < len(open) && u.used[param] {
				given[len(given)-1] = u.unpack(bd, own, []*core.Var{param})
			}
		}
		if count < len(open) {
			return bd.Add(stage.Result, core.Bind{Op: core.OpClosure, Func: u.stage(f, stage.Result, given, 0)})
		}
		return bd.Call(f, evaluate(bd, given)...)
	})
	return stage
}

// unpack appends the reading of those parts of x that code which knows it as these variables reads.
func (u *usage) unpack(bd *core.Builder, x *core.Var, known []*core.Var) argument {
	switch {
	case len(known) == 0:
		return func(in *core.Builder) *core.Var { return in.Op(x.Type, core.OpUnset) }
	case !u.wastes(x.Type, known):
		return func(*core.Builder) *core.Var { return x }
	}
	var parts []argument
	for i, part := range fields(bd, x, x.Type.Ctors[0]) {
		parts = append(parts, u.unpack(bd, part, u.field(known, i)))
	}
	return func(in *core.Builder) *core.Var { return in.Construct(x.Type.Ctors[0], evaluate(in, parts)...) }
}

func evaluate(bd *core.Builder, args []argument) (values []*core.Var) {
	for _, arg := range args {
		values = append(values, arg(bd))
	}
	return values
}
