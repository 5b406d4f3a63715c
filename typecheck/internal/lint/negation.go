package lint

import (
	"fmt"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/typed"
)

const toIntHint = "work in `Int`: convert a `Nat` with `Math.toInt`, or a `Maybe Nat` with `Maybe.map Math.toInt`"

// A mention passes a type to a type parameter.
type mention struct {
	*typed.Var
	arg *typed.Type
}

type negations struct {
	found    []diag.Diagnostic
	generic  []*typed.Prim // at a type variable
	ordered  map[*typed.TypeVar]bool
	mentions map[*typed.TypeVar][]mention
}

// Negations warns of each negation at Nat in the definitions, and of each use at Nat of one of them that negates.
func Negations(defs []*typed.Def) []diag.Diagnostic {
	n := &negations{ordered: map[*typed.TypeVar]bool{}, mentions: map[*typed.TypeVar][]mention{}}
	for _, def := range defs {
		typed.Walk(def.Body, n.visit)
	}
	seen := map[*typed.TypeVar]bool{}
	for _, e := range n.generic {
		for todo := []*typed.TypeVar{e.Type.Var}; len(todo) > 0; todo = todo[1:] {
			// A function that compares its numbers, like abs, is taken to negate only those that allow it.
			v := todo[0]
			if seen[v] || n.ordered[v] {
				continue
			}
			seen[v] = true
			for _, m := range n.mentions[v] {
				if m.arg.Var != nil {
					todo = append(todo, m.arg.Var)
				} else {
					n.warn(m.Span, fmt.Sprintf("`%s` is used at `Nat` here, so its negative number becomes 0", m.Def.Name),
						fmt.Sprintf("The negation is at %s, and a `Nat` is never below 0.", e.Span))
				}
			}
		}
	}
	return n.found
}

func (n *negations) warn(span diag.Span, message, note string) {
	n.found = append(n.found, diag.Diagnostic{Severity: diag.Warning, Span: span, Message: message, Notes: []string{note}, Hint: toIntHint})
}

func (n *negations) visit(expr typed.Expr) {
	switch e := expr.(type) {
	case *typed.Var:
		for i, arg := range e.TypeArgs {
			if param := e.Def.TypeParams[i]; arg.Kind == typed.KindNat || arg.Var != nil {
				n.mentions[param] = append(n.mentions[param], mention{e, arg})
			}
		}
	case *typed.Prim:
		n.primitive(e)
	}
}

func (n *negations) primitive(e *typed.Prim) {
	switch e.Op {
	case typed.OpLt, typed.OpLe, typed.OpGt, typed.OpGe:
		n.ordered[e.Args[0].At().Type.Var] = true
	case typed.OpNeg, typed.OpSub:
		first, startsWithLiteral := e.Args[0].(*typed.Literal)
		literal, isLiteral := e.Args[len(e.Args)-1].(*typed.Literal)
		switch {
		case e.Op == typed.OpSub && (!startsWithLiteral || first.Value.Int != 0): // only 0 - x negates
		case isLiteral && literal.Value.Int == 0:
		case e.Type.Var != nil:
			n.generic = append(n.generic, e)
		case e.Type.Kind != typed.KindNat:
		case isLiteral:
			n.warn(e.Span, fmt.Sprintf("-%d is not a `Nat`, so this is 0", literal.Value.Int), "A `Nat` is wanted here, and is never below 0.")
		default:
			n.warn(e.Span, "this negates a `Nat`, so it is always 0", "A `Nat` is never below 0.")
		}
	}
}
