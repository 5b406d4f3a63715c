package infer

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
)

// A fieldUse is an access or an update. It waits until it is known which record it means.
type fieldUse struct {
	owner  *binding
	record *ty
	span   diag.Span // of the record
	names  []syntax.Name
	types  []*ty // one for each name
	match  *typed.Case
	values []*typed.Def // the new values of an update, one for each name
}

func (c *checker) checkAccess(e *syntax.Access, want goal) typed.Expr {
	subject, record := c.infer(e.Record)
	t := c.unknown()
	u := &fieldUse{owner: c.owner, record: record, span: e.Record.At(), names: []syntax.Name{e.Field}, types: []*ty{t}}
	u.match = &typed.Case{Node: c.node(e.Span, t), Subject: subject}
	c.useFields(u)
	c.expect(e.Span, t, want)
	return u.match
}

func (c *checker) checkUpdate(e *syntax.Update, want goal) typed.Expr {
	subject, record := c.infer(e.Record)
	c.expect(e.Span, record, want)
	let := &typed.Let{Node: c.node(e.Span, record)}
	u := &fieldUse{owner: c.owner, record: record, span: e.Record.At(), types: c.unknowns(len(e.Fields))}
	u.match = &typed.Case{Node: let.Node, Subject: evaluateFirst(let, "record", subject)}
	seen := map[string]bool{}
	for i, field := range e.Fields {
		if seen[field.Name.Text] {
			c.errorf(field.Name.Span, "the field `%s` is given twice", field.Name.Text)
		}
		seen[field.Name.Text] = true
		u.names = append(u.names, field.Name)
		u.values = append(u.values, &typed.Def{Name: field.Name.Text, Span: field.Span, Type: c.export(u.types[i], field.Span)})
	}
	c.useFields(u)
	for i, field := range e.Fields {
		u.values[i].Body = c.check(field.Value, fieldGoal(u.types[i], field.Name))
	}
	let.Defs, let.Body = append(let.Defs, u.values...), u.match
	return let
}

func (c *checker) useFields(u *fieldUse) {
	if !c.solveField(u, u.names) {
		c.fieldUses = append(c.fieldUses, u)
	}
}

// candidates lists the records in scope that have all of the fields. A nil stands for one that could not be read.
func (c *checker) candidates(names []syntax.Name) []*dataType {
	fewest := slices.MinFunc(names, func(a, b syntax.Name) int {
		return cmp.Compare(len(c.scope.records[a.Text]), len(c.scope.records[b.Text]))
	})
	var found []*dataType
	for _, d := range c.scope.records[fewest.Text] {
		if d == nil || !slices.ContainsFunc(names, func(name syntax.Name) bool { return !d.hasField(name.Text) }) {
			found = append(found, d)
		}
	}
	return found
}

func (d *dataType) hasField(name string) bool {
	return slices.ContainsFunc(d.ctors, func(ctor *Symbol) bool { return ctor.fieldIndex(name) >= 0 })
}

// solveField elaborates u if the type of its record is known, or if only one record has all the given fields.
func (c *checker) solveField(u *fieldUse, names []syntax.Name) bool {
	if u.record.find().isUnknown() {
		found := c.candidates(names)
		if len(found) != 1 {
			return false
		}
		c.assumeRecord(u, found[0])
	}
	outer := c.owner
	c.owner = u.owner
	if !c.elaborateFields(u) {
		c.unify(brokenType(), newType(typed.KindTuple, u.types...))
	}
	c.owner = outer
	return true
}

func (c *checker) assumeRecord(u *fieldUse, d *dataType) {
	t := brokenType()
	if d != nil {
		t = d.of(c.unknowns(len(d.Params))...)
	}
	c.unify(u.record, t) // if a constraint rules it out, the record stays unknown and elaborateFields says so
}

// solveFields retries the waiting uses from the given one on, taking the fields of one record together.
func (c *checker) solveFields(from int) {
	for waiting := -1; waiting != len(c.fieldUses) && from < len(c.fieldUses); {
		waiting = len(c.fieldUses)
		if c.typeWork -= copyWork * (waiting - from); c.exhausted(c.fieldUses[from].span) {
			return
		}
		together := c.fieldsByRecord(from)
		undecided := map[*ty]bool{}
		rest := slices.DeleteFunc(c.fieldUses[from:], func(u *fieldUse) bool {
			record := u.record.find()
			if undecided[record] {
				return false
			}
			names := together[record]
			if names == nil {
				names = u.names
			}
			undecided[record] = !c.solveField(u, names)
			return !undecided[record]
		})
		c.fieldUses = c.fieldUses[:from+len(rest)]
	}
}

func (c *checker) fieldsByRecord(from int) map[*ty][]syntax.Name {
	together := map[*ty][]syntax.Name{}
	for _, u := range c.fieldUses[from:] {
		together[u.record.find()] = append(together[u.record.find()], u.names...)
	}
	return together
}

// holdFields keeps the types of the uses that still wait from being generalised, so that callers can settle them.
func (c *checker) holdFields(from int) {
	for _, u := range c.fieldUses[from:] {
		c.visit(newType(typed.KindTuple, append([]*ty{u.record}, u.types...)...), func(part *ty) {
			if part.isUnknown() {
				part.level = min(part.level, c.level)
			}
		})
	}
}

// settleFields deals with the uses that nothing in the file decides. The file's own records come before imported ones.
func (c *checker) settleFields() {
	c.solveFields(0)
	together := c.fieldsByRecord(0)
	for _, u := range c.fieldUses {
		c.owner = u.owner
		if record := u.record.find(); record.isUnknown() {
			names := together[record]
			if names == nil {
				names = u.names
			}
			found := c.candidates(names)
			own := slices.DeleteFunc(slices.Clone(found), func(d *dataType) bool { return d != nil && d.symbol.Module != c.module })
			switch {
			case len(found) == 1:
				c.assumeRecord(u, found[0])
			case len(own) == 1:
				c.assumeRecord(u, own[0])
			default:
				if !u.owner.failed && !slices.Contains(found, nil) {
					c.undecidedRecord(u, names, found)
				}
				c.assumeRecord(u, nil)
			}
		}
		c.solveField(u, u.names)
	}
	c.fieldUses = nil
}

func (c *checker) undecidedRecord(u *fieldUse, names []syntax.Name, found []*dataType) {
	if len(found) > 0 {
		var types []string
		for _, d := range found {
			types = append(types, newPrinter(c.scope).dataName(d))
		}
		c.errorf(u.names[0].Span, "cannot tell which record this is: %s have a field `%s`", listing(types), u.names[0].Text).
			Hint = fmt.Sprintf("give the definition a signature, or annotate the record: `(%s : %s)`", excerpt(u.span), types[0])
		return
	}
	var texts []string
	for _, name := range names {
		if c.scope.records[name.Text] == nil {
			c.errorf(name.Span, "no record has a field `%s`", name.Text).
				Hint = c.didYouMean(name.Text, "", func() []string { return slices.Sorted(maps.Keys(c.scope.records)) })
			return
		}
		texts = append(texts, name.Text)
	}
	slices.Sort(texts)
	c.errorf(u.span, "no record has all of the fields %s", listing(slices.Compact(texts)))
}

// elaborateFields writes the clauses of an access or update, one for each constructor. It reports whether it could.
func (c *checker) elaborateFields(u *fieldUse) bool {
	record := u.record.find()
	switch {
	case record.broken || c.exhausted(u.span):
		return false
	case record.data == nil:
		d := c.errorf(u.span, "this is %s, which has no field `%s`", c.describe(record), u.names[0].Text)
		if record.kind == typed.KindSig {
			d.Hint = fmt.Sprintf("use `map (\\r -> r.%s)` to follow the field, or `head` to read the signal now", u.names[0].Text)
		}
		return false
	case len(record.data.symbol.Members) < len(record.data.ctors) && record.data.symbol.Module != c.module:
		c.errorf(u.span, "the fields of `%s` are private to the module `%s`", record.data.Name, record.data.Module)
		return false
	}
	for _, ctor := range record.data.ctors {
		if !c.elaborateCtor(u, record, ctor) {
			return false
		}
	}
	return true
}

func (c *checker) elaborateCtor(u *fieldUse, record *ty, ctor *Symbol) bool {
	span := u.match.Span
	c.typeWork -= copyWork * len(ctor.fields)
	pattern := &typed.PatCtor{Node: c.node(u.span, record), Ctor: ctor.ctor}
	types, args := make([]*ty, len(ctor.fields)), make([]typed.Expr, len(ctor.fields))
	for i, field := range ctor.fields {
		types[i] = c.substitute(field, ctor.params, record.args, nil)
		pattern.Args = append(pattern.Args, &typed.PatAny{Node: c.node(span, types[i])})
	}
	keep := func(i int) typed.Expr {
		field := pattern.Args[i].(*typed.PatAny)
		field.Def = &typed.Def{Name: ctor.Members[i].Name, Span: span, Type: field.Type}
		return use(field.Def, span)
	}

	var body typed.Expr = &typed.Construct{Node: u.match.Node, Ctor: ctor.ctor, Args: args}
	for n, name := range u.names {
		i := ctor.fieldIndex(name.Text)
		switch {
		case !record.data.hasField(name.Text):
			c.noSuchField(name, c.show(record), record.data.ctors...)
			return false
		case i < 0:
			c.errorf(name.Span, "not every `%s` has a field `%s`: one made with `%s` does not", record.data.Name, name.Text, ctor.Name).
				Hint = "take it apart with `case`"
			return false
		case ctor.ctor.Index == 0:
			c.use(name, ctor.Members[i])
		}
		if c.unify(types[i], u.types[n]) != nil {
			c.errorf(name.Span, "the field `%s` of `%s` is %s, but here it must be %s", name.Text, ctor.Name, c.describe(types[i]), c.describe(u.types[n]))
			return false
		}
		if u.values == nil {
			body = keep(i)
		} else {
			args[i] = use(u.values[n], name.Span)
		}
	}
	for i, arg := range args {
		if arg == nil && u.values != nil {
			args[i] = keep(i)
		}
	}
	u.match.Clauses = append(u.match.Clauses, typed.Clause{Patterns: []typed.Pattern{pattern}, Body: body})
	return true
}
