package interp

import (
	"slices"

	"rizzo2go/internal/ir/typed"
	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/state"
)

// saving is what the runs of one frozen program share.
type saving struct {
	*typed.Stored
	catalogue *state.Catalogue
	codes     map[*typed.Lambda]*typed.Def
	byType    map[*typed.Type][]*typed.Form
}

// prepareSaving leaves functions out of the definitions, since every mention of one unfolds.
func (m *Machine) prepareSaving() (err error) {
	s := &saving{Stored: m.program.Stored, codes: map[*typed.Lambda]*typed.Def{}, byType: map[*typed.Type][]*typed.Form{}}
	m.free.trims = map[parameter]*trim{}
	m.defs = slices.DeleteFunc(m.defs, func(d *typed.Def) bool {
		f, ok := d.Body.(*typed.Lambda)
		for i := 0; ok && i < len(f.Clauses[0].Patterns); i++ {
			if s.codes[f] = d; f.Ignores(i) {
				m.free.trims[parameter{f, i}] = &trim{}
			}
		}
		return ok
	})
	for _, f := range s.Forms {
		s.byType[f.Type] = append(s.byType[f.Type], f)
	}
	m.saving = s
	s.catalogue, err = state.ParseCatalogue(s.Catalogue)
	return err
}

// Catalogue gives nil unless the program is frozen, which AppendState and Restore need too.
func (m *Machine) Catalogue() *state.Catalogue {
	if m.saving == nil {
		return nil
	}
	return m.saving.catalogue
}

// AppendState implements state.Engine.
func (m *Machine) AppendState(b []byte, numbers *jsonl.Numbers) []byte {
	return m.saving.catalogue.Append(b, state.Heap{
		Now: m.now, Numbers: numbers.Count(), Absent: m.absent,
		Value: func(w *state.Writer, form int) {
			f := m.saving.Forms[form]
			m.describe(w, m.top.lookup(name{def: f.Code.Def}), f.Type)
		},
	})
}

func (m *Machine) describe(w *state.Writer, v value, t *typed.Type) {
	parts := func(w *state.Writer, _ any) { m.describeParts(w, v, t) }
	switch v := v.(type) {
	case unit:
	case int64:
		w.Int(v)
	case nat:
		w.Int(int64(v))
	case rune:
		w.Int(int64(v))
	case float64:
		w.Float(v)
	case string:
		w.Text(v)
	case *signal:
		w.Source(v, parts)
	case *channel:
		if v.input == "" {
			w.Source(v, parts)
		} else {
			w.Form(m.saving.find(t, func(f *typed.Form) bool { return f.Kind == typed.FormInput && f.Code.Def.Name == v.input }).Index)
		}
	case *timer:
		wait := m.saving.form(t, typed.FormWait)
		w.Source(v, func(w *state.Writer, _ any) { m.describeTimer(w, v, wait.Fields[0]) })
		w.Form(wait.Index)
	default:
		w.Shared(v, m.saving.byType[t][0].Index, parts)
	}
}

func (m *Machine) describeTimer(w *state.Writer, t *timer, source *typed.Type) {
	kind := typed.FormStopped
	if slices.Contains(m.timers, t) {
		kind = typed.FormTimer
		w.Timer(t.deadline, t.period)
	}
	w.Form(m.saving.form(source, kind).Index)
}

func (m *Machine) describeParts(w *state.Writer, v value, t *typed.Type) {
	f, fields := m.takeApart(v, t)
	for i, field := range fields {
		m.describe(w, field, f.Fields[i])
	}
	w.Form(f.Index)
}

// takeApart has one case for each kind of value that the paper's heap can hold.
func (m *Machine) takeApart(v value, t *typed.Type) (*typed.Form, []value) {
	s := m.saving
	switch v := v.(type) {
	case *compound:
		return s.find(t, func(f *typed.Form) bool { return f.Kind == typed.FormCtor && f.Ctor == v.ctor }), v.fields
	case *signal:
		if f, fields := m.takeApartKeyed(v, t); f != nil {
			return f, fields
		}
		return s.form(t, typed.FormSignal), []value{v.head, v.tail}
	case *channel:
		if v.latest != nil {
			return s.form(t, typed.FormCell), []value{v.latest}
		}
		return s.form(t, typed.FormChannel), []value{nat(v.number)}
	case *closure:
		return s.held(s.codes[v.lambda], v.args)
	case *delayed:
		code, args := typed.Suspended(v.body)
		var values []value
		for _, arg := range args {
			var held value = unit{}
			if variable, ok := arg.(*typed.Var); ok {
				held = v.env.lookup(name{def: variable.Def})
			}
			values = append(values, held)
		}
		return s.held(code, values)
	case *laterApply:
		f, held := m.takeApart(v.f, nil)
		return f, append(held, v.arg)
	case never:
		return s.form(t, typed.FormNever), nil
	case *waitOn:
		return s.form(t, typed.FormWait), []value{v.channel}
	case *watchOf:
		return s.form(t, typed.FormWatch), []value{v.signal}
	case *tailOf:
		return s.form(t, typed.FormTail), []value{v.signal}
	case *selectOf:
		return s.form(t, typed.FormSelect), []value{v.left, v.right}
	}
	panic(faultf("no rule saves a %T", v))
}

func (s *saving) held(code *typed.Def, args []value) (f *typed.Form, fields []value) {
	for i, arg := range args {
		if !code.Body.(*typed.Lambda).Ignores(i) {
			fields = append(fields, arg)
		}
	}
	return s.Codes[typed.Code{Def: code, Held: len(args)}], fields
}

func (s *saving) form(t *typed.Type, kind typed.FormKind) *typed.Form {
	return s.find(t, func(f *typed.Form) bool { return f.Kind == kind })
}

func (s *saving) find(t *typed.Type, is func(*typed.Form) bool) *typed.Form {
	return s.byType[t][slices.IndexFunc(s.byType[t], is)]
}
