package emit

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// funcName names the Go function for f.
func (g *Generator) funcName(f *core.Func) *jen.Statement {
	return jen.Id(g.Once("func", f, g.program.titles[f], func(name string) {
		w := g.newWriter(f, nil)
		w.loop(w.returning())
		w.finish(jen.Func().Id(name).Params(g.afterMachine(f, g.MachineParam(), w.params())...).Add(g.GoType(f.Result)))
	}))
}

// afterMachine gives the parameters or the arguments of f, with the machine first if it needs one.
func (g *Generator) afterMachine(f *core.Func, m jen.Code, rest []jen.Code) []jen.Code {
	if g.program.pure[f] {
		return rest
	}
	return append([]jen.Code{m}, rest...)
}

// loop writes the function's body, inside a for if it turns out to need one.
func (w *writer) loop(to target) {
	body := w.nested(func() {
		w.block(w.f.Body, to)
		w.dropLast(w.repeat)
	})
	if w.repeats > 0 {
		w.add(jen.For().Block(body...))
	} else {
		w.add(body...)
	}
}

// again turns a call of the function itself into the next turn of its loop, and reports whether b is one.
func (w *writer) again(b *core.Bind) bool {
	if b.Op != core.OpCall || b.Func != w.f {
		return false
	}
	var params, args []jen.Code
	for i, param := range w.f.Params {
		if b.Args[i] != param {
			params, args = append(params, w.expr(param)), append(args, w.argument(b.Args[i]))
		}
	}
	if len(params) > 0 {
		w.add(jen.List(params...).Op("=").List(args...))
	}
	w.add(w.repeat)
	w.repeats++
	return true
}

// returning is the target of a function's result. If the function calls itself for a field of the value that it returns,
// as List.map does, it builds that value from the outside in and so runs in constant stack.
func (w *writer) returning() target {
	if !w.holdsCall(w.f.Body) {
		return target{
			take:    func(v *core.Var) { w.add(jen.Return(w.argument(v))) },
			special: func(block *core.Block) bool { return w.again(block.Last()) },
			returns: true,
		}
	}
	result, hole := jen.Id(w.locals.Fresh("result")), jen.Id(w.locals.Fresh("hole"))
	w.add(jen.Var().Add(result, w.GoType(w.f.Result)), jen.Add(hole).Op(":=").Op("&").Add(result))
	fill := func(v jen.Code) { w.add(jen.Op("*").Add(hole).Op("=").Add(v)) }
	return target{
		take: func(v *core.Var) {
			if !w.operand(v).null || w.layout(v.Type).marked { // the hole is nil already, unless its cell is reused
				fill(w.argument(v))
			}
		},
		exit: func() { w.add(jen.Return(result)) },
		special: func(block *core.Block) bool {
			call, cell := w.held[block], block.Last()
			if call == nil {
				return w.again(cell)
			}
			at := slices.Index(cell.Args, call.Var)
			if cell.Op == core.OpReuse {
				w.overwrite(cell)
				fill(w.expr(cell.Var))
				at = cell.Changed[at-1]
			} else {
				fill(w.construct(cell.Ctor, true, w.fields(cell.Args)...))
			}
			w.add(jen.Add(hole).Op("=").Op("&").Add(w.Field(jen.Parens(jen.Op("*").Add(hole)), cell.Ctor, at)))
			return w.again(call)
		},
	}
}

// holdsCall fills in w.held for the blocks that yield the function's result, and reports whether it found any call.
func (w *writer) holdsCall(block *core.Block) bool {
	last := block.Last()
	if last == nil {
		return false
	}
	found := false
	for _, c := range last.Cases {
		found = w.holdsCall(c.Body) || found
	}
	if last.Op != core.OpConstruct && last.Op != core.OpReuse || !w.layout(last.Var.Type).boxed {
		return found
	}
	fields := last.Args
	if last.Op == core.OpReuse {
		fields = fields[1:]
	}
	for _, b := range slices.Backward(block.Binds) {
		if b.Op == core.OpCall && b.Func == w.f && w.uses[b.Var] == 1 && slices.Contains(fields, b.Var) {
			w.held[block] = b
			return true
		}
	}
	return false
}
