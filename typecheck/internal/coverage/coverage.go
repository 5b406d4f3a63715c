package coverage

import (
	"fmt"
	"slices"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/typed"
)

// Kind is the construct that holds a match.
type Kind uint8

// The kinds of match.
const (
	Function Kind = iota
	Lambda
	Case
	Rec
	Binding
)

// A Match is one or more clauses with the same number of patterns. Their bodies are not read.
type Match struct {
	Kind    Kind
	Name    string // of a Function
	Span    diag.Span
	Clauses []typed.Clause
}

// Check gives an error if the match misses a case, and a warning for each clause that it never reaches. list is the
// built-in List, which is shown in its own notation.
func Check(m Match, list *typed.Data) []diag.Diagnostic {
	rows := make([]row, len(m.Clauses))
	size := 0
	for i, clause := range m.Clauses {
		var shapes []*shape
		for _, p := range clause.Patterns {
			if m.Kind == Rec {
				shapes = append(shapes, recShapes(p, &size)...)
			} else {
				shapes = append(shapes, shapeOf(p, &size))
			}
		}
		rows[i] = row{clause: i, guarded: clause.Guarded}.prepend(shapes)
	}
	s := &search{reached: make([]bool, len(rows)), budget: baseBudget + budgetPerPattern*size}
	width := len(m.Clauses[0].Patterns)
	if m.Kind == Rec {
		width = 2
	}
	missing, found := s.split(rows)
	if s.budget < 0 {
		return []diag.Diagnostic{{
			Span: m.Span, Message: "this match has too many combinations of patterns to check", Hint: "split it into nested matches",
		}}
	}

	var diagnostics []diag.Diagnostic
	if found {
		diagnostics = append(diagnostics, m.misses(missing.take(width), list))
	}
	for i, reached := range s.reached {
		if !reached {
			diagnostics = append(diagnostics, m.unreached(i))
		}
	}
	return diagnostics
}

func (m Match) misses(example []*shape, list *typed.Data) diag.Diagnostic {
	d := diag.Diagnostic{Span: m.Span}
	var parts []string
	for _, part := range example {
		parts = append(parts, part.text(list, m.Kind == Function || len(example) > 1 && m.Kind != Rec))
	}
	text := strings.Join(parts, " ")
	if m.Kind == Rec {
		if text = parts[0]; example[1] != nil {
			text = fmt.Sprintf("suc (%s, %s)", example[0].predecessor().text(list, false), parts[1])
		}
	}
	switch m.Kind {
	case Function:
		d.Message = fmt.Sprintf("`%s` has no clause for `%[1]s %s`", m.Name, text)
	case Lambda:
		d.Message, d.Hint = fmt.Sprintf("this function does not handle `%s`", text), "take a variable, and match it with `case`"
	case Case:
		d.Message = fmt.Sprintf("this `case` has no arm for `%s`", text)
	case Rec:
		d.Message = fmt.Sprintf("this `rec` has no arm for `%s`", text)
	case Binding:
		d.Message, d.Hint = fmt.Sprintf("this pattern can fail: it does not match `%s`", text), "use `case`, with an arm for each possibility"
	}
	if slices.ContainsFunc(m.Clauses, func(c typed.Clause) bool { return c.Guarded }) {
		d.Notes = []string{"Guards may all fail, so their pattern only counts as handled if the last is `otherwise`."}
		d.Hint = "add one without a guard, or end the guards with `| otherwise`"
	}
	if d.Hint == "" {
		d.Hint = "add one, or end with `_` to match everything else"
	}
	return d
}

func (m Match) unreached(i int) diag.Diagnostic {
	patterns := m.Clauses[i].Patterns
	if p := negativeNat(patterns...); p != nil {
		return diag.Diagnostic{
			Severity: diag.Warning, Span: p.Span, Message: fmt.Sprintf("%d is not a `Nat`, so this never matches", p.Value.Int),
			Hint: "remove this case, or match an `Int`: convert a `Nat` with `Math.toInt`",
		}
	}
	d := diag.Diagnostic{Severity: diag.Warning, Span: patterns[0].At().Span, Message: "this arm is never reached"}
	d.Span.End = patterns[len(patterns)-1].At().Span.End
	if m.Kind == Function {
		d.Message = fmt.Sprintf("this clause of `%s` is never reached", m.Name)
	}
	d.Notes = []string{"Everything that it matches is matched above it."}
	for _, above := range m.Clauses[:min(i, maxShadowSearch)] {
		if v, ok := above.Patterns[0].(*typed.PatAny); ok && !above.Guarded && v.Def != nil && len(patterns) == 1 && v.Type.Kind == typed.KindData {
			d.Hint = fmt.Sprintf("`%s` is not a constructor in scope, so it is a variable and matches everything", v.Def.Name)
			break
		}
	}
	return d
}

// negativeNat gives the first negative literal in the patterns that is matched with a Nat, or nil.
func negativeNat(patterns ...typed.Pattern) (found *typed.PatLiteral) {
	for _, pattern := range patterns {
		switch p := pattern.(type) {
		case *typed.PatLiteral:
			if p.Type.Kind == typed.KindNat && p.Value.Int < 0 {
				found = p
			}
		case *typed.PatSuc:
			found = negativeNat(p.Pred)
		case *typed.PatSignal:
			found = negativeNat(p.Head)
		case *typed.PatTuple:
			found = negativeNat(p.Items...)
		case *typed.PatCtor:
			found = negativeNat(p.Args...)
		}
		if found != nil {
			break
		}
	}
	return found
}

// maxShadowSearch bounds the search for a misspelt constructor above an unreached clause.
const maxShadowSearch = 100
