package infer

import (
	"fmt"
	"slices"
	"strings"

	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
)

// recordCtor gives the record constructor that a path names, or nil if there is an error.
func (c *checker) recordCtor(path *syntax.Path) *Symbol {
	s := c.references[&path.Name].symbol
	if s != nil && (s.ctor == nil || !s.ctor.Record) {
		c.errorf(path.Span, "the constructor `%s` has no named fields", path)
		return nil
	}
	return s
}

// claimField gives the position of a field of the constructor s, or -1 after reporting that it has none or it is taken.
func (c *checker) claimField(s *Symbol, name syntax.Name, taken func(int) bool) int {
	i := s.fieldIndex(name.Text)
	if i < 0 {
		c.noSuchField(name, s.Name, s)
		return -1
	}
	c.use(name, s.Members[i])
	if taken(i) {
		c.errorf(name.Span, "the field `%s` is given twice", name.Text)
		return -1
	}
	return i
}

func (c *checker) noSuchField(name syntax.Name, owner string, ctors ...*Symbol) {
	var names []string
	for _, ctor := range ctors {
		for _, field := range ctor.Members {
			names = append(names, field.Name)
		}
	}
	d := c.errorf(name.Span, "`%s` has no field `%s`", owner, name.Text)
	if d.Hint = c.didYouMean(name.Text, "", func() []string { return names }); d.Hint == "" && names != nil {
		d.Hint = "it has " + listing(names)
	}
}

// listing quotes the first few names and joins them.
func listing(names []string) string {
	const most = 8
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, "`"+name+"`")
	}
	if len(names) > most {
		quoted = append(quoted, fmt.Sprintf("%d more", len(names)-most))
	}
	last := len(quoted) - 1
	if last == 0 {
		return quoted[0]
	}
	return strings.Join(quoted[:last], ", ") + " and " + quoted[last]
}

func fieldGoal(t *ty, name syntax.Name) goal { return goal{t, role{"the field `%s`", name.Text, 0}} }

func (c *checker) checkRecord(e *syntax.Record, want goal) typed.Expr {
	s := c.recordCtor(&e.Ctor)
	if s == nil {
		for _, field := range e.Fields {
			c.infer(field.Value)
		}
		return c.placeholder(e.Span, want.typ)
	}
	t := s.data.of(c.unknowns(len(s.params))...)
	record := &typed.Construct{Node: c.node(e.Span, t), Ctor: s.ctor, Args: make([]typed.Expr, len(s.fields))}
	var order []int
	c.shaped(e.Span, t, want, func() {
		for _, field := range e.Fields {
			i := c.claimField(s, field.Name, func(i int) bool { return record.Args[i] != nil })
			if i < 0 {
				c.infer(field.Value)
				continue
			}
			record.Args[i] = c.check(field.Value, fieldGoal(c.substitute(s.fields[i], s.params, t.args, nil), field.Name))
			order = append(order, i)
		}
	})
	if len(order) < len(s.fields) {
		var missing []string
		for i, arg := range record.Args {
			if arg == nil {
				missing = append(missing, s.Members[i].Name)
			}
		}
		if len(order) == len(e.Fields) {
			c.errorf(e.Span, "this `%s` has no value for %s", s.Name, listing(missing))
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
