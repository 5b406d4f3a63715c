package emit

import (
	"cmp"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/core"
)

// A writer turns the body of one core function into Go statements.
//
// A nameless value that is used once, in the block that makes it, becomes part of the expression that uses it. That
// may change the order of evaluation, which the core allows.
type writer struct {
	*Generator
	f      *core.Func
	locals Namespace
	out    []jen.Code // the statements of the present block

	values map[*core.Var]operand
	names  map[*core.Var]string
	uses   map[*core.Var]int
	usedIn map[*core.Var]*core.Block // the block of the latest use
	usedBy map[*core.Var]*core.Bind  // its binding, unless it is the result
	built  map[*core.Var]*core.Ctor  // the constructor that the function makes it with

	// held gives the self call that waits until the constructor at the end of a block has been applied.
	held map[*core.Block]*core.Bind

	labels  Namespace
	failed  bool     // a clause can fail in what has been written of the present scope
	repeat  jen.Code // the continue that a self call becomes
	repeats int      // how many have, outside any for that has been written
	guard   guard    // the latest if without an else

	next   diag.Span // where the next statement comes from, if that is worth a line directive
	latest diag.Span // the latest such place
	placed bool      // a line directive has been written
}

// An operand is a Go expression.
type operand struct {
	code    jen.Code
	bare    jen.Code  // a shorter form, if there is one, for a place that says which type it has
	tagOf   *core.Var // for the tag of a Bool or an enumeration, that value
	primary bool      // it needs no brackets around it
	cheap   bool      // it is a variable, a literal or a field of a variable, and can be repeated
	fragile bool      // it reads a node that may be overwritten later
	null    bool      // it is nil
	either  bool      // it may be a disjunction, which needs brackets beside &&
	parts   []part    // see scatters
	depth   int
}

// maxOperandDepth keeps expressions readable.
const maxOperandDepth = 6

// newWriter starts on f. Its parameters are the fields of self if that is not nil.
func (g *Generator) newWriter(f *core.Func, self *capture) *writer {
	w := &writer{
		Generator: g, f: f, latest: f.Span, locals: Namespace{}, labels: Namespace{}, repeat: jen.Continue(), names: map[*core.Var]string{},
		values: map[*core.Var]operand{}, uses: map[*core.Var]int{}, usedIn: map[*core.Var]*core.Block{},
		usedBy: map[*core.Var]*core.Bind{}, built: map[*core.Var]*core.Ctor{}, held: map[*core.Block]*core.Bind{},
	}
	w.countUses(f.Body)
	for i, param := range f.Params {
		if self != nil {
			w.values[param] = operand{code: self.field(i), primary: true, cheap: true}
		} else {
			w.declareLocal(param)
		}
	}
	return w
}

func (w *writer) countUses(block *core.Block) {
	use := func(v *core.Var, by *core.Bind) { w.uses[v], w.usedIn[v], w.usedBy[v] = w.uses[v]+1, block, by }
	for _, b := range block.Binds {
		if w.names[b.Var] = nameFor(b); b.Op == core.OpConstruct {
			w.built[b.Var] = b.Ctor
		}
		for _, arg := range b.Args {
			use(arg, b)
		}
		for _, c := range b.Cases {
			w.countUses(c.Body)
		}
	}
	use(block.Result, nil)
}

func (w *writer) declareLocal(v *core.Var) *jen.Statement {
	name := w.locals.local(cmp.Or(v.Name, w.names[v]), defaultName(v.Type))
	w.values[v] = operand{code: jen.Id(name), primary: true, cheap: true}
	return jen.Id(name)
}

func (w *writer) params() []jen.Code {
	params := make([]jen.Code, len(w.f.Params))
	for i, param := range w.f.Params {
		params[i] = jen.Add(w.values[param].code, w.GoType(param.Type))
	}
	return params
}

func (w *writer) add(statements ...jen.Code) {
	if _, ok := w.placeOf(w.next); ok {
		w.out = append(w.out, w.directive(w.next))
	}
	w.out, w.next = append(w.out, statements...), diag.Span{}
}

// nested collects the statements that write adds.
func (w *writer) nested(write func()) []jen.Code {
	outer, next := w.out, w.next
	w.out, w.next = nil, diag.Span{}
	write()
	inner := w.out
	w.out, w.next = outer, next
	return inner
}

// dropLast takes back the latest statement if it is the given one, which says what the end of the block does anyway.
func (w *writer) dropLast(statement jen.Code) {
	if last := len(w.out) - 1; last >= 0 && w.out[last] == statement {
		w.out = w.out[:last]
	}
}

// finish declares the function.
func (w *writer) finish(header *jen.Statement) {
	if directive := w.directive(w.f.Span); w.placed {
		w.code = append(w.code, directive, header.Block(w.out...), jen.Line())
	} else {
		w.Declare(header.Block(w.out...))
	}
}

func (w *writer) operand(v *core.Var) operand {
	if v.Lit != nil {
		return literal(v)
	}
	return w.values[v]
}

// expr gives v for a place where any expression may stand.
func (w *writer) expr(v *core.Var) jen.Code { return w.operand(v).code }

// argument gives v for a place that says which type it has.
func (w *writer) argument(v *core.Var) jen.Code {
	if o := w.operand(v); o.bare != nil {
		return o.bare
	}
	return w.expr(v)
}

func (w *writer) exprs(vars []*core.Var) []jen.Code { return mapVars(vars, w.argument) }

// fields gives the arguments of a constructor, with none for a field that can stay nil.
func (w *writer) fields(vars []*core.Var) []jen.Code {
	return mapVars(vars, func(v *core.Var) jen.Code {
		if w.operand(v).null {
			return nil
		}
		return w.argument(v)
	})
}

// primary gives v for use beside an operator.
func (w *writer) primary(v *core.Var) *jen.Statement {
	if o := w.operand(v); !o.primary {
		return jen.Parens(o.code)
	}
	return jen.Add(w.expr(v))
}

// atom evaluates v now if that is still to do, and gives an expression for it that can be repeated.
func (w *writer) atom(v *core.Var) jen.Code {
	if o := w.operand(v); !o.cheap {
		w.define(v, o)
	}
	return w.expr(v)
}

func (w *writer) atoms(vars []*core.Var) []jen.Code { return mapVars(vars, w.atom) }

func mapVars(vars []*core.Var, f func(*core.Var) jen.Code) []jen.Code {
	codes := make([]jen.Code, len(vars))
	for i, v := range vars {
		codes[i] = f(v)
	}
	return codes
}

func (w *writer) define(v *core.Var, o operand) {
	switch v.Type.Kind {
	case core.Function, core.Delay, core.Later: // the variable has the interface type, whatever struct it starts with
		w.add(jen.Var().Add(w.declareLocal(v), w.GoType(v.Type)).Op("=").Add(o.code))
	default:
		w.add(w.declareLocal(v).Op(":=").Add(o.code))
	}
}
