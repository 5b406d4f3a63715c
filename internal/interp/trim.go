package interp

import "rizzo2go/internal/ir/typed"

// A trim says how much of an argument its function's patterns can use. The nil trim keeps all of it, and one without
// fields keeps none.
type trim struct{ fields []*trim }

func (t *trim) of(v value) value {
	if t == nil {
		return v
	}
	c, ok := v.(*compound)
	if !ok || t.fields == nil {
		return dropped{}
	}
	fields := make([]value, len(c.fields))
	for i, field := range c.fields {
		fields[i] = t.fields[i].of(field)
	}
	return construct(c.ctor, fields...)
}

func (s *usageSearch) findTrims(f *typed.Lambda) {
	for i := range len(f.Clauses[0].Patterns) - 1 {
		var column []typed.Pattern
		for _, c := range f.Clauses {
			column = append(column, c.Patterns[i])
		}
		if t := s.trimFor(column); t != nil {
			s.trims[parameter{f, i}] = t
		}
	}
}

// trimFor gives the trim for a value that any of the patterns may be matched against, once the search has ended.
func (s *usageSearch) trimFor(patterns []typed.Pattern) *trim {
	var columns [][]typed.Pattern
	for _, p := range patterns {
		used := false
		if s.onMatch(p, func() { used = true }); !used {
			continue
		}
		var parts []typed.Pattern
		if tuple, ok := p.(*typed.PatTuple); ok {
			parts = tuple.Items
		} else if record, ok := p.(*typed.PatCtor); ok && len(record.Ctor.Data.Ctors) == 1 {
			parts = record.Args
		} else {
			return nil
		}
		if columns == nil {
			columns = make([][]typed.Pattern, len(parts))
		}
		for i, part := range parts {
			columns[i] = append(columns[i], part)
		}
	}
	t, drops := &trim{}, columns == nil
	for _, column := range columns {
		field := s.trimFor(column)
		t.fields, drops = append(t.fields, field), drops || field != nil
	}
	if !drops {
		return nil
	}
	return t
}
