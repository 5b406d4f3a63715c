package explain

import (
	"fmt"
	"slices"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/typecheck/internal/model"
)

// hidden gives the prelude's or built-in value that the name of s would otherwise mean, or nil.
func (c *Explainer) hidden(s *model.Symbol) *model.Symbol {
	other := c.Scope.Prelude.Public(model.ValueSpace, s.Name)
	if other == nil {
		other = c.Builtin.Names[model.ValueSpace][s.Name]
	}
	if other == nil || other == s || other.Typ == nil {
		return nil
	}
	return other
}

func (c *Explainer) blameShadow(d *Draft, s *model.Symbol) {
	what := "the one defined"
	if s.Kind == names.CtorSymbol {
		what = "the constructor declared"
	}
	where := fmt.Sprintf("on line %d", s.Span.Line())
	if s.Span.File != d.Span.File {
		where = "at " + s.Span.String()
	}
	d.Notes = []string{fmt.Sprintf("Here `%s` is %s %s, which shadows the prelude's `%[1]s`.", s.Name, what, where)}
	d.Hint = fmt.Sprintf("for the prelude's, write `Prelude.%s`", s.Name)
}

// Mark gives a place in the log, for finding what is reported after it.
func (c *Explainer) Mark() int { return len(c.diagnostics) }

// ExplainShadow looks at a call of s in which something was reported since the mark. If the call would fit the prelude's
// function of that name, one error says so, and stands for the others. params are those that s was known to have.
func (c *Explainer) ExplainShadow(f Site, s *model.Symbol, params []*model.Type, call Call, mark int) {
	if s == nil || f.Name != s.Name || c.hidden(s) == nil || len(call.Args) == 0 && call.Result.Find().Broken {
		return
	}
	types := append(c.Unknowns(len(call.Args)), call.Result)
	copy(types[:len(call.Args)], params)
	places := map[diag.Span]bool{f.Span: true, call.Span: true}
	for i, arg := range call.Args {
		if m, ok := c.MisfitAt(arg); ok {
			places[m.Span] = true
			if i < len(params) {
				types[i] = m.found
			}
		}
	}
	if meant, _ := c.Instantiate(c.hidden(s)); !c.Fits(meant, model.FuncType(types...)) {
		return
	}
	blamed := false
	for _, d := range slices.Clone(c.diagnostics[min(mark, len(c.diagnostics)):]) {
		if places[d.Span] && blamed {
			c.retract(Misfit{Draft: d})
		} else if places[d.Span] {
			blamed = true
			c.blameShadow(d, s)
		}
	}
}

// ExplainShadowedCtor is ExplainShadow for a constructor with a number of fields, as a pattern for a value of type t.
func (c *Explainer) ExplainShadowedCtor(s *model.Symbol, fields int, t *model.Type, mark int) {
	if mark >= len(c.diagnostics) {
		return
	}
	if other := c.hidden(s); other != nil && other.Data != nil && other.Data == t.Find().Data && len(other.Fields) == fields {
		c.blameShadow(c.diagnostics[mark], s)
	}
}

// A Call is a whole application, with the type that it must have.
type Call struct {
	Span   diag.Span
	Args   []syntax.Expr
	Result *model.Type
}
