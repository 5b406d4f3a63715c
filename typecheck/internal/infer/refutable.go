package infer

import (
	"slices"

	"rizzo2go/internal/ir/syntax"
	"rizzo2go/typecheck/internal/model"
)

// A lookalike is a local binding such as `just x = e`. It defines a function that shadows the constructor, unless its
// scope shows that it was meant as a pattern: by never calling it, or by asking for `x`.
type lookalike struct {
	symbol  *model.Symbol
	pattern *syntax.PatName
	called  bool
	asked   bool
}

// asPattern reads the left side of `ctor x y = e` as a pattern, and gives the constructor. It gives nil for any other binding.
func (c *checker) asPattern(d *syntax.Binding) (*syntax.PatName, *model.Symbol) {
	s, clause := c.ctorNamed(d.Name.Text), d.Clauses[0]
	if s == nil || len(d.Clauses) > 1 || len(s.Fields) == 0 || len(clause.Params) != len(s.Fields) {
		return nil, nil
	}
	place := d.Name.Place
	place.Span.End = clause.Params[len(clause.Params)-1].At().End
	return &syntax.PatName{Place: place, Path: syntax.Path{Place: d.Name.Place, Name: d.Name}, Args: clause.Params}, s
}

// askLookalike reports whether a lookalike in scope would bind the unknown name if it were a pattern.
func (c *checker) askLookalike(name string) (found bool) {
	for _, l := range c.lookalikes {
		if !slices.Contains(c.locals[l.symbol.Name], l.symbol) {
			continue
		}
		syntax.Inspect(l.pattern, func(n syntax.Node) bool {
			if p, ok := n.(*syntax.PatName); ok && p.Path.Name.Text == name {
				l.asked, found = true, true
			}
			return true
		})
	}
	return found
}

// refuseLookalikes reports those of the top-level binding just resolved that were meant as patterns.
func (c *checker) refuseLookalikes() {
	for _, l := range c.lookalikes {
		if l.asked || !l.called {
			c.Errorf(l.pattern.Span, "this pattern can fail: not every value of its type is made with `%s`", l.symbol.Name).
				Hint = "use `case`, with an arm for each possibility"
		}
	}
	c.lookalikes = nil
}
