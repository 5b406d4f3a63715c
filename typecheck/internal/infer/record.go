package infer

import (
	"slices"

	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/explain"
	"rizzo2go/typecheck/internal/model"
)

// recordCtor gives the record constructor that a path names, or nil if there is an error.
func (c *checker) recordCtor(path *syntax.Path) *model.Symbol {
	s := c.references[&path.Name].symbol
	if s != nil && (s.Ctor == nil || !s.Ctor.Record) {
		c.Errorf(path.Span, "the constructor `%s` has no named fields", path)
		return nil
	}
	return s
}

// claimField gives the position of a field of the constructor s, or -1 after reporting that it has none or it is taken.
func (c *checker) claimField(s *model.Symbol, name syntax.Name, taken func(int) bool) int {
	i := s.FieldIndex(name.Text)
	if i < 0 {
		c.NoSuchField(name, s.Name, s)
		return -1
	}
	c.use(name, s.Members[i])
	if taken(i) {
		c.Errorf(name.Span, "the field `%s` is given twice", name.Text)
		return -1
	}
	return i
}

func fieldGoal(t *model.Type, name syntax.Name) explain.Goal {
	return explain.Goal{Type: t, Role: explain.Role{Format: "the field `%s`", Name: name.Text}}
}

func (c *checker) checkRecord(e *syntax.Record, want explain.Goal) typed.Expr {
	s := c.recordCtor(&e.Ctor)
	if s == nil {
		for _, field := range e.Fields {
			c.infer(field.Value)
		}
		return c.placeholder(e.Span, want.Type)
	}
	t := s.Data.Of(c.Unknowns(len(s.Params))...)
	record := &typed.Construct{Node: c.Node(e.Span, t), Ctor: s.Ctor, Args: make([]typed.Expr, len(s.Fields))}
	var order []int
	c.shaped(e.Span, t, want, func() {
		for _, field := range e.Fields {
			i := c.claimField(s, field.Name, func(i int) bool { return record.Args[i] != nil })
			if i < 0 {
				c.infer(field.Value)
				continue
			}
			record.Args[i] = c.check(field.Value, fieldGoal(c.Substitute(s.Fields[i], s.Params, t.Args, nil), field.Name))
			order = append(order, i)
		}
	})
	if len(order) < len(s.Fields) {
		var missing []string
		for i, arg := range record.Args {
			if arg == nil {
				missing = append(missing, s.Members[i].Name)
			}
		}
		if len(order) == len(e.Fields) {
			c.Errorf(e.Span, "this `%s` has no value for %s", s.Name, explain.Listing(missing))
		}
		return &typed.Literal{Node: record.Node}
	}
	if slices.IsSorted(order) {
		return record
	}
	let := &typed.Let{Node: record.Node, Body: record} // the fields are evaluated in the order in which they are written
	for _, i := range order {
		record.Args[i] = evaluateFirst(let, s.Members[i].Name, record.Args[i])
	}
	if len(let.Defs) == 0 {
		return record
	}
	return let
}

// evaluateFirst moves the evaluation of an expression into a let, and gives what takes its place.
func evaluateFirst(let *typed.Let, name string, value typed.Expr) typed.Expr {
	if v, ok := value.(*typed.Var); ok && !v.Afresh {
		return value
	}
	def := temporary(name, value)
	let.Defs = append(let.Defs, def)
	return use(def, def.Span)
}
