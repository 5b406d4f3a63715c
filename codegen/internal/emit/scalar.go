package emit

import (
	"math"
	"strconv"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// literal gives a literal as an untyped constant, where Go has one for it.
func literal(v *core.Var) operand {
	o := operand{primary: true, cheap: true}
	switch x := v.Lit.Float; v.Type.Kind {
	case core.Unit:
		o.code, o.primary = jen.Struct().Values(), false
	case core.Bool:
		o.code = jen.Lit(v.Lit.Int == core.CtorTrue)
	case core.Char:
		o.code = jen.LitRune(rune(v.Lit.Int))
	case core.String:
		o.code = jen.Lit(v.Lit.Text)
	case core.Float:
		o.code, o.primary = jen.Lit(x), !math.Signbit(x)
		if x == 0 && math.Signbit(x) || math.IsInf(x, 0) || math.IsNaN(x) {
			o.code = jen.Qual("math", "Float64frombits").Call(jen.Id("0x" + strconv.FormatUint(math.Float64bits(x), 16)))
		}
	default:
		o.code, o.primary = jen.Id(strconv.FormatInt(v.Lit.Int, 10)), v.Lit.Int >= 0
	}
	return o
}

// typed gives v where nothing around it says which type a number has.
func (w *writer) typed(v *core.Var) jen.Code {
	if v.Lit != nil && (v.Type.Kind == core.Int || v.Type.Kind == core.Nat) {
		return jen.Int64().Call(w.expr(v))
	}
	return w.expr(v)
}

var (
	goOperators = [...]string{
		core.OpAdd: "+", core.OpSub: "-", core.OpMul: "*", core.OpDiv: "/", core.OpRem: "%", core.OpNeg: "-", core.OpConcat: "+",
		core.OpEq: "==", core.OpNe: "!=", core.OpLt: "<", core.OpLe: "<=", core.OpGt: ">", core.OpGe: ">=", core.OpEither: "||",
	}
	totalOperators = [...]string{core.OpAdd: "AddNat", core.OpSub: "SubNat", core.OpMul: "MulNat", core.OpDiv: "Div", core.OpRem: "Rem"}
)

func (w *writer) arithmetic(b *core.Bind) (code *jen.Statement, primary bool) {
	op, x, y := b.Op, b.Args[0], b.Args[len(b.Args)-1]
	kind := x.Type.Kind
	divides := op == core.OpDiv || op == core.OpRem
	if a, b := w.untagged(x, y), w.untagged(y, x); a != nil && b != nil && (op == core.OpEq || op == core.OpNe) {
		return a.Op(goOperators[op]).Add(b), false
	}
	switch {
	case kind == core.Nat && op == core.OpNeg:
		return w.RT("SubNat").Call(jen.Lit(0), w.expr(x)), true
	case kind == core.Float && op == core.OpRem:
		return jen.Qual("math", "Mod").Call(w.expr(x), w.expr(y)), true
	case kind == core.Nat && op <= core.OpMul, kind != core.Float && divides && (y.Lit == nil || y.Lit.Int == 0):
		return w.RT(totalOperators[op]).Call(w.expr(x), w.expr(y)), true
	}
	left, right := w.primary(x), w.primary(y)
	// Go would compute with two constants exactly, and refuse to divide by a constant zero.
	if y.Lit != nil && (x.Lit != nil || divides && kind == core.Float && y.Lit.Float == 0) {
		right = w.RT("Var").Types(w.GoType(y.Type)).Call(w.expr(y))
	}
	switch {
	case op == core.OpNeg:
		return jen.Op("-").Add(right), false
	case op == core.OpMul && kind == core.Float: // the conversion stops Go from fusing it with an addition
		return jen.Float64().Call(left.Op("*").Add(right)), true
	}
	return left.Op(goOperators[op]).Add(right), false
}

// untagged gives the Bool or the enumeration whose tag v is, where v is compared with other, or else nil.
func (w *writer) untagged(v, other *core.Var) *jen.Statement {
	if of := w.operand(v).tagOf; of != nil {
		return w.primary(of)
	}
	of := w.operand(other).tagOf
	switch {
	case v.Lit == nil || of == nil || v.Lit.Int < 0 || v.Lit.Int >= int64(len(of.Type.Ctors)):
		return nil
	case of.Type.Kind == core.Bool:
		return jen.Lit(v.Lit.Int == core.CtorTrue)
	}
	return w.tag(of.Type.Ctors[v.Lit.Int])
}
