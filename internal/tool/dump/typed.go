package dump

import (
	"fmt"
	"strconv"
	"strings"

	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/rt"
)

// typedProgram shows the file's own definitions in order of evaluation, with an expression and its type on each line.
func typedProgram(p *typed.Program) string {
	var w typedWriter
	for _, input := range p.Inputs {
		w.line(0, "input %s", signature(input))
	}
	for _, def := range p.Defs {
		if def.Module == "" {
			w.def(0, def)
		}
	}
	for _, output := range p.Outputs {
		w.line(0, "%s%s", (&syntax.Signature{Output: true, Each: output.Each}).Modifiers(), output.Def.Name)
	}
	return w.String()
}

type typedWriter struct{ strings.Builder }

// maxIndent keeps the text of a long chain linear in its length.
const maxIndent = 60

func (w *typedWriter) line(depth int, format string, args ...any) {
	fmt.Fprintf(w, strings.Repeat("  ", min(depth, maxIndent))+format+"\n", args...)
}

func signature(def *typed.Def) string { return def.Name + " : " + def.Type.String() }

func (w *typedWriter) def(depth int, def *typed.Def) {
	switch {
	case def.Extern != nil:
		w.line(depth, "extern %s = %q", signature(def), def.Extern.Path+"."+def.Extern.Name)
		return
	case def.Partial:
		w.line(depth, "partial %s =", signature(def))
	default:
		w.line(depth, "%s =", signature(def))
	}
	w.expr(depth+1, def.Body)
}

var primNames = [...]string{
	typed.OpAdd: "+", typed.OpSub: "-", typed.OpMul: "*", typed.OpDiv: "/", typed.OpRem: "%", typed.OpNeg: "negate",
	typed.OpAppend: "++", typed.OpEq: "==", typed.OpNe: "!=", typed.OpLt: "<", typed.OpLe: "<=", typed.OpGt: ">",
	typed.OpGe: ">=", typed.OpCons: "::", typed.OpHead: "head", typed.OpTail: "tail", typed.OpChan: "chan",
	typed.OpNever: "never", typed.OpWait: "wait", typed.OpWatch: "watch", typed.OpSelect: "select",
	typed.OpApplyDelay: "<*>", typed.OpApplyLater: "<|>",
}

func (w *typedWriter) expr(depth int, e typed.Expr) {
	node := func(label string, parts ...typed.Expr) {
		w.line(depth, "%s : %s", label, e.At().Type.String())
		for _, part := range parts {
			w.expr(depth+1, part)
		}
	}
	switch e := e.(type) {
	case *typed.Literal:
		node(constant(e.Value, e.Type))
	case *typed.Var:
		name := strings.TrimPrefix(e.Def.Module+"."+e.Def.Name, ".")
		if e.Afresh {
			name += " (afresh)"
		}
		node(name)
	case *typed.Lambda:
		node("function")
		w.clauses(depth+1, e.Clauses)
	case *typed.Apply:
		node("apply", append([]typed.Expr{e.Func}, e.Args...)...)
	case *typed.Let:
		node("let")
		for _, def := range e.Defs {
			w.def(depth+1, def)
		}
		w.expr(depth+1, e.Body)
	case *typed.Case:
		node("case", e.Subject)
		w.clauses(depth+1, e.Clauses)
	case *typed.Unmatched:
		node("next clause")
	case *typed.Rec:
		node("rec", e.Subject)
		w.clauses(depth+1, e.Clauses)
	case *typed.Fix:
		node("fix "+e.Self.Name, e.Body)
	case *typed.Delay:
		node("delay", e.Body)
	case *typed.Construct:
		node(e.Ctor.Name, e.Args...)
	case *typed.Tuple:
		node("tuple", e.Items...)
	case *typed.List:
		node("list", e.Items...)
	case *typed.Prim:
		node(primNames[e.Op], e.Args...)
	}
}

func (w *typedWriter) clauses(depth int, clauses []typed.Clause) {
	for _, c := range clauses {
		w.line(depth, "%s ->", patterns(c.Patterns, " "))
		w.expr(depth+1, c.Body)
	}
}

func patterns(list []typed.Pattern, separator string) string {
	texts := make([]string, len(list))
	for i, p := range list {
		texts[i] = pattern(p)
	}
	return strings.Join(texts, separator)
}

func pattern(p typed.Pattern) string {
	switch p := p.(type) {
	case *typed.PatAny:
		if p.Def != nil {
			return p.Def.Name
		}
	case *typed.PatLiteral:
		return constant(p.Value, p.Type)
	case *typed.PatSuc:
		return "(suc " + pattern(p.Pred) + ")"
	case *typed.PatTuple:
		return "(" + patterns(p.Items, ", ") + ")"
	case *typed.PatCtor:
		if len(p.Args) == 0 {
			return p.Ctor.Name
		}
		return "(" + p.Ctor.Name + " " + patterns(p.Args, " ") + ")"
	case *typed.PatSignal:
		return "(" + pattern(p.Head) + " :: " + pattern(p.Tail) + ")"
	}
	return "_"
}

func constant(c typed.Constant, t *typed.Type) string {
	switch t.Kind {
	case typed.KindUnit:
		return "()"
	case typed.KindFloat:
		return string(rt.ShowFloat(nil, c.Float, false))
	case typed.KindChar:
		return string(rt.ShowChar(nil, rune(c.Int)))
	case typed.KindString:
		return string(rt.ShowString(nil, c.Text))
	}
	return strconv.FormatInt(c.Int, 10)
}
