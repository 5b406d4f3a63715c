package interp

import (
	"rizzo2go/internal/ir/typed"
	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/state"
	"rizzo2go/rt/wire"
)

// Restore implements state.Engine.
func (m *Machine) Restore(plan *state.Plan, instance []byte, numbers *jsonl.Numbers) ([]jsonl.Input, error) {
	r, err := plan.Open(instance)
	if err != nil {
		return nil, err
	}
	numbers.Resume(r.Numbers())
	m.now, m.numbers, m.absent, m.restoring = max(m.now, r.Now()), numbers, r.Absent(), r
	defer func() { m.restoring = nil }()
	return m.start(func(scope *env) *env {
		for _, d := range m.defs {
			switch f := m.saving.Codes[typed.Code{Def: d}]; {
			case f == nil:
				scope = m.define([]*typed.Def{d}, scope)
			case m.absent != nil && m.absent[f.Index]:
				scope = scope.bind(d, dropped{})
			}
		}
		m.top = scope
		err := r.Load(func(form int) any { return m.build(m.saving.Forms[form]) }, func(form int) {
			d := m.saving.Forms[form].Code.Def
			m.top, m.changed = m.define([]*typed.Def{d}, m.top), m.changed || d == m.program.Main
		})
		if err != nil {
			panic(stop{err})
		}
		return m.top
	})
}

func (m *Machine) readFields(f *typed.Form) []value {
	r, fields := m.restoring, make([]value, len(f.Fields))
	for i, t := range f.Fields {
		switch t.Kind {
		case typed.KindUnit:
			fields[i] = unit{}
		case typed.KindInt:
			fields[i] = r.Int()
		case typed.KindNat:
			fields[i] = nat(r.Int())
		case typed.KindChar:
			fields[i] = rune(r.Int())
		case typed.KindFloat:
			fields[i] = r.Float()
		default:
			fields[i] = r.Node()
		}
	}
	return fields
}

// build undoes takeApart.
func (m *Machine) build(f *typed.Form) value {
	if f.Kind == typed.FormTimer {
		t := &timer{tells: true}
		t.deadline, t.period = m.restoring.Timer()
		m.timers = append(m.timers, t)
		return t
	}
	switch fields := m.readFields(f); f.Kind {
	case typed.FormValue, typed.FormOutput:
		m.top = m.top.bind(f.Code.Def, fields[0])
		return nil
	case typed.FormCtor:
		return construct(f.Ctor, fields...)
	case typed.FormSignal:
		l := m.allocate(fields[0], fields[1])
		l.restored = true
		return l
	case typed.FormPort:
		return m.buildPort(f, fields)
	case typed.FormCollection:
		return m.buildCollection(f, fields)
	case typed.FormInput:
		return m.top.lookup(name{def: f.Code.Def})
	case typed.FormChannel:
		c := &channel{number: int64(fields[0].(nat))}
		if c.number != 0 {
			m.numbers.Put(c.number, m.open(c, f.Type.Args[0]))
		}
		return c
	case typed.FormCell:
		return &channel{cell: cell{latest: fields[0]}}
	case typed.FormStopped:
		return &timer{}
	case typed.FormClosure:
		lambda := f.Code.Def.Body.(*typed.Lambda)
		return &closure{lambda: lambda, env: m.capture(lambda, m.top), args: arguments(f.Code, fields)}
	case typed.FormDelay:
		return m.suspension(f, fields)
	case typed.FormThen:
		return &laterApply{f: m.suspension(f, fields), arg: fields[len(fields)-1]}
	case typed.FormNever:
		return never{}
	case typed.FormWait:
		if c, ok := fields[0].(*channel); ok {
			return &waitOn{c}
		}
		return fields[0] // a timer is a Later already
	case typed.FormWatch:
		return &watchOf{fields[0].(*signal)}
	case typed.FormTail:
		return &tailOf{fields[0].(*signal)}
	case typed.FormSelect:
		return &selectOf{left: fields[0], right: fields[1]}
	}
	panic(faultf("no rule restores a %s", f.Kind))
}

// arguments gives the values that a piece of code holds, from the fields for those that it does not ignore.
func arguments(code typed.Code, fields []value) []value {
	args := make([]value, code.Held)
	for i := range args {
		if args[i] = (dropped{}); !code.Def.Body.(*typed.Lambda).Ignores(i) {
			args[i], fields = fields[0], fields[1:]
		}
	}
	return args
}

func (m *Machine) suspension(f *typed.Form, fields []value) *delayed {
	_, args := typed.Suspended(f.Body)
	scope := m.top
	for i, held := range arguments(f.Code, fields) {
		if variable, ok := args[i].(*typed.Var); ok {
			scope = scope.bind(variable.Def, held)
		}
	}
	return &delayed{body: f.Body, env: m.capture(f.Body, scope)}
}

// readsBefore reports whether v mentions State.before, which is given the type to read before its argument.
func readsBefore(v *typed.Var) bool {
	return v.Def.Extern != nil && *v.Def.Extern == typed.Extern{Path: typed.BuiltinPath, Name: "Before"}
}

// before is the rule for State.before. Only a frozen program is ever restored, so then the type is monomorphic.
func (m *Machine) before(t *typed.Type, name string) value {
	v, ok := state.Before(m.restoring, name, t.String(), func(r *wire.Reader) value { return m.decode(r, t) })
	if !ok {
		return m.nothing()
	}
	return m.just(v)
}
