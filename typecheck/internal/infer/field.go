package infer

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/explain"
	"rizzo2go/typecheck/internal/model"
)

// A fieldUse is an access or an update. It waits until it is known which record it means.
type fieldUse struct {
	owner  *binding
	record *model.Type
	span   diag.Span // of the record
	names  []syntax.Name
	types  []*model.Type // one for each name
	match  *typed.Case
	values []*typed.Def // the new values of an update, one for each name
}

func (c *checker) checkAccess(e *syntax.Access, want explain.Goal) typed.Expr {
	subject, record := c.infer(e.Record)
	t := c.Unknown()
	u := &fieldUse{owner: c.owner, record: record, span: e.Record.At(), names: []syntax.Name{e.Field}, types: []*model.Type{t}}
	u.match = &typed.Case{Node: c.Node(e.Span, t), Subject: subject}
	c.useFields(u)
	c.Expect(e.Span, t, want)
	return u.match
}

func (c *checker) checkUpdate(e *syntax.Update, want explain.Goal) typed.Expr {
	subject, record := c.infer(e.Record)
	c.Expect(e.Span, record, want)
	let := &typed.Let{Node: c.Node(e.Span, record)}
	u := &fieldUse{owner: c.owner, record: record, span: e.Record.At(), types: c.Unknowns(len(e.Fields))}
	u.match = &typed.Case{Node: let.Node, Subject: evaluateFirst(let, "record", subject)}
	seen := map[string]bool{}
	for i, field := range e.Fields {
		if seen[field.Name.Text] {
			c.Errorf(field.Name.Span, "the field `%s` is given twice", field.Name.Text)
		}
		seen[field.Name.Text] = true
		u.names = append(u.names, field.Name)
		u.values = append(u.values, &typed.Def{Name: field.Name.Text, Span: field.Span, Type: c.Export(u.types[i], field.Span)})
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
func (c *checker) candidates(names []syntax.Name) []*model.DataType {
	fewest := slices.MinFunc(names, func(a, b syntax.Name) int {
		return cmp.Compare(len(c.Scope.Records[a.Text]), len(c.Scope.Records[b.Text]))
	})
	var found []*model.DataType
	for _, d := range c.Scope.Records[fewest.Text] {
		if d == nil || !slices.ContainsFunc(names, func(name syntax.Name) bool { return !d.HasField(name.Text) }) {
			found = append(found, d)
		}
	}
	return found
}

// solveField elaborates u if the type of its record is known, or if only one record has all the given fields.
func (c *checker) solveField(u *fieldUse, names []syntax.Name) bool {
	if u.record.Find().IsUnknown() {
		found := c.candidates(names)
		if len(found) != 1 {
			return false
		}
		c.assumeRecord(u, found[0])
	}
	outer := c.owner
	c.owner = u.owner
	if !c.elaborateFields(u) {
		c.Unify(model.BrokenType(), model.NewType(typed.KindTuple, u.types...))
	}
	c.owner = outer
	return true
}

func (c *checker) assumeRecord(u *fieldUse, d *model.DataType) {
	t := model.BrokenType()
	if d != nil {
		t = d.Of(c.Unknowns(len(d.Params))...)
	}
	c.Unify(u.record, t) // if a constraint rules it out, the record stays unknown and elaborateFields says so
}

// solveFields retries the waiting uses from the given one on, taking the fields of one record together.
func (c *checker) solveFields(from int) {
	for waiting := -1; waiting != len(c.fieldUses) && from < len(c.fieldUses); {
		waiting = len(c.fieldUses)
		if c.TypeWork -= model.CopyWork * (waiting - from); c.Exhausted(c.fieldUses[from].span) {
			return
		}
		together := c.fieldsByRecord(from)
		undecided := map[*model.Type]bool{}
		rest := slices.DeleteFunc(c.fieldUses[from:], func(u *fieldUse) bool {
			record := u.record.Find()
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

func (c *checker) fieldsByRecord(from int) map[*model.Type][]syntax.Name {
	together := map[*model.Type][]syntax.Name{}
	for _, u := range c.fieldUses[from:] {
		together[u.record.Find()] = append(together[u.record.Find()], u.names...)
	}
	return together
}

// holdFields keeps the types of the uses that still wait from being generalised, so that callers can settle them.
func (c *checker) holdFields(from int) {
	for _, u := range c.fieldUses[from:] {
		c.Visit(model.NewType(typed.KindTuple, append([]*model.Type{u.record}, u.types...)...), func(part *model.Type) {
			if part.IsUnknown() {
				part.Level = min(part.Level, c.Level)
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
		if record := u.record.Find(); record.IsUnknown() {
			names := together[record]
			if names == nil {
				names = u.names
			}
			found := c.candidates(names)
			own := slices.DeleteFunc(slices.Clone(found), func(d *model.DataType) bool { return d != nil && d.Symbol.Module != c.Module })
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

func (c *checker) undecidedRecord(u *fieldUse, names []syntax.Name, found []*model.DataType) {
	if len(found) > 0 {
		var types []string
		for _, d := range found {
			types = append(types, model.NewPrinter(c.Scope).DataName(d))
		}
		c.Errorf(u.names[0].Span, "cannot tell which record this is: %s have a field `%s`", explain.Listing(types), u.names[0].Text).
			Hint = fmt.Sprintf("give the definition a signature, or annotate the record: `(%s : %s)`", explain.Excerpt(u.span), types[0])
		return
	}
	var texts []string
	for _, name := range names {
		if c.Scope.Records[name.Text] == nil {
			c.Errorf(name.Span, "no record has a field `%s`", name.Text).
				Hint = c.DidYouMean(name.Text, "", func() []string { return slices.Sorted(maps.Keys(c.Scope.Records)) })
			return
		}
		texts = append(texts, name.Text)
	}
	slices.Sort(texts)
	c.Errorf(u.span, "no record has all of the fields %s", explain.Listing(slices.Compact(texts)))
}

// elaborateFields writes the clauses of an access or update, one for each constructor. It reports whether it could.
func (c *checker) elaborateFields(u *fieldUse) bool {
	record := u.record.Find()
	switch {
	case record.Broken || c.Exhausted(u.span):
		return false
	case record.Data == nil:
		d := c.Errorf(u.span, "this is %s, which has no field `%s`", c.Describe(record), u.names[0].Text)
		if record.Kind == typed.KindSig {
			d.Hint = fmt.Sprintf("use `map (\\r -> r.%s)` to follow the field, or `head` to read the signal now", u.names[0].Text)
		}
		return false
	case len(record.Data.Symbol.Members) < len(record.Data.Constructors) && record.Data.Symbol.Module != c.Module:
		c.Errorf(u.span, "the fields of `%s` are private to the module `%s`", record.Data.Name, record.Data.Module)
		return false
	}
	for _, ctor := range record.Data.Constructors {
		if !c.elaborateCtor(u, record, ctor) {
			return false
		}
	}
	return true
}

func (c *checker) elaborateCtor(u *fieldUse, record *model.Type, ctor *model.Symbol) bool {
	span := u.match.Span
	c.TypeWork -= model.CopyWork * len(ctor.Fields)
	pattern := &typed.PatCtor{Node: c.Node(u.span, record), Ctor: ctor.Ctor}
	types, args := make([]*model.Type, len(ctor.Fields)), make([]typed.Expr, len(ctor.Fields))
	for i, field := range ctor.Fields {
		types[i] = c.Substitute(field, ctor.Params, record.Args, nil)
		pattern.Args = append(pattern.Args, &typed.PatAny{Node: c.Node(span, types[i])})
	}
	keep := func(i int) typed.Expr {
		field := pattern.Args[i].(*typed.PatAny)
		field.Def = &typed.Def{Name: ctor.Members[i].Name, Span: span, Type: field.Type}
		return use(field.Def, span)
	}

	var body typed.Expr = &typed.Construct{Node: u.match.Node, Ctor: ctor.Ctor, Args: args}
	for n, name := range u.names {
		i := ctor.FieldIndex(name.Text)
		switch {
		case !record.Data.HasField(name.Text):
			c.NoSuchField(name, c.Show(record), record.Data.Constructors...)
			return false
		case i < 0:
			c.Errorf(name.Span, "not every `%s` has a field `%s`: one made with `%s` does not", record.Data.Name, name.Text, ctor.Name).
				Hint = "take it apart with `case`"
			return false
		case ctor.Ctor.Index == 0:
			c.use(name, ctor.Members[i])
		}
		if c.Unify(types[i], u.types[n]) != nil {
			c.Errorf(name.Span, "the field `%s` of `%s` is %s, but here it must be %s", name.Text, ctor.Name, c.Describe(types[i]), c.Describe(u.types[n]))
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
