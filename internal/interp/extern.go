package interp

import (
	"fmt"
	"reflect"
	"strings"
	"unicode/utf8"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/typed"
)

// machineCalls are the builtins that are part of the machine.
var machineCalls map[string]func(*Machine, []value) value

func init() { // not an initialiser, since evaluation refers to the table
	machineCalls = map[string]func(*Machine, []value) value{
		"After":    func(m *Machine, v []value) value { return m.startTimer(v[0].(nat), false) },
		"Every":    func(m *Machine, v []value) value { return m.startTimer(v[0].(nat), true) },
		"Once":     func(m *Machine, v []value) value { return m.once(v[0].(nat)) },
		"Before":   func(m *Machine, v []value) value { return m.before(v[0].(*typed.Type), v[1].(string)) },
		"Now":      func(m *Machine, _ []value) value { return nat(m.now) },
		"Note":     func(m *Machine, v []value) value { return m.note(v[0].(*channel), v[1]) },
		"Recall":   func(m *Machine, v []value) value { return m.recall(v[0].(*channel)) },
		"IsPlain":  func(_ *Machine, v []value) value { return v[0] }, // its mention has put the answer first
		"Show":     func(m *Machine, v []value) value { return m.show(v[0]) },
		"Precedes": func(m *Machine, v []value) value { return m.boolean(m.compareBy(totalOrder, v[0], v[1]) == less) },
		"Slide":    func(m *Machine, v []value) value { return m.slide(v[0], v[1].(*compound)) },
		"Find":     func(m *Machine, v []value) value { return m.find(v[0], v[1].(*compound)) },
		"Insert":   func(m *Machine, v []value) value { return m.insert(v[0], v[1], v[2].(*compound)) },
		"Remove":   func(m *Machine, v []value) value { return m.remove(v[0], v[1].(*compound)) },
		"SameKey":  func(m *Machine, v []value) value { return m.boolean(m.compareBy(totalOrder, v[0], v[1]) == same) },
	}
}

func (m *Machine) goFunction(e *typed.Extern) any {
	if e.Path == typed.BuiltinPath {
		return builtins[e.Name]
	}
	if f, ok := m.opts.Externs[e.Path+"."+e.Name]; ok {
		return f
	}
	return goLibrary[e.Path][e.Name]
}

func (m *Machine) unrunnable() diag.Refusal {
	var refusals diag.Refusal
	for _, d := range m.defs {
		e := d.Extern
		if e == nil || gathers(d) || e.Path == typed.BuiltinPath && machineCalls[e.Name] != nil {
			continue
		}
		switch f := m.goFunction(e); {
		case f == nil:
			refusals = append(refusals, diag.Diagnostic{
				Span:    d.Span,
				Message: fmt.Sprintf("the interpreter cannot run `%s`, which calls %s.%s", d.Name, e.Path, e.Name),
				Notes:   []string{"It has only the common pure functions of math, strconv, strings, unicode and unicode/utf8 built in."},
				Hint:    "a compiled program can call any Go function; to verify one, give it to rizzotest in Config.Externs",
			})
		case !m.fitsFunction(d.Type, reflect.TypeOf(f)):
			refusals = append(refusals, diag.Diagnostic{
				Span:    d.Span,
				Message: fmt.Sprintf("the interpreter cannot call %s.%s, which is %T, at the type of `%s`", e.Path, e.Name, f, d.Name),
				Notes:   []string{"It converts numbers, runes, strings, bools and slices of these."},
			})
		}
	}
	return refusals
}

func splitArrows(t *typed.Type) (params []*typed.Type, result *typed.Type) {
	for ; t.Kind == typed.KindFunc; t = t.Args[1] {
		params = append(params, t.Args[0])
	}
	return params, t
}

// passed leaves out each (), which stands for no argument at all.
func passed[T any](params []*typed.Type, args []T) []T {
	var kept []T
	for i, p := range params {
		if p.Kind != typed.KindUnit {
			kept = append(kept, args[i])
		}
	}
	return kept
}

// results gives the types of the Go results that make up a t, and whether one more must tell if there is a value.
func (m *Machine) results(t *typed.Type) (parts []*typed.Type, optional bool) {
	if optional = t.Data == m.types.Maybe; optional {
		t = t.Args[0]
	}
	if t.Kind == typed.KindTuple {
		return t.Args, optional
	}
	return []*typed.Type{t}, optional
}

func (m *Machine) fitsFunction(t *typed.Type, f reflect.Type) bool {
	if f.Kind() != reflect.Func || f.NumOut() == 0 {
		return false
	}
	params, result := splitArrows(t)
	params = passed(params, params)
	parts, optional := m.results(result)
	count := f.NumOut()
	if optional {
		if count--; f.Out(count).Kind() != reflect.Bool && f.Out(count) != reflect.TypeFor[error]() {
			return false
		}
	}
	if len(params) != f.NumIn() || len(parts) != count {
		return false
	}
	for i, p := range params {
		if !m.fits(p, f.In(i)) {
			return false
		}
	}
	for i, p := range parts {
		if !m.fits(p, f.Out(i)) {
			return false
		}
	}
	return true
}

func (m *Machine) fits(t *typed.Type, g reflect.Type) bool {
	switch t.Kind {
	case typed.KindInt, typed.KindNat:
		return reflect.Zero(g).CanInt() || reflect.Zero(g).CanUint()
	case typed.KindFloat:
		return reflect.Zero(g).CanFloat()
	case typed.KindChar:
		return g.Kind() == reflect.Int32
	case typed.KindString:
		return g.Kind() == reflect.String || g.Kind() == reflect.Slice && g.Elem() == reflect.TypeFor[byte]()
	case typed.KindVar:
		return g.Kind() == reflect.Interface
	}
	return t.Data == m.types.Bool && g.Kind() == reflect.Bool ||
		t.Data == m.types.List && g.Kind() == reflect.Slice && m.fits(t.Args[0], g.Elem())
}

// call gives an extern the arguments that have arrived, and runs it if those are all.
func (m *Machine) call(d *typed.Def, args []value) value {
	params, result := splitArrows(d.Type)
	if len(args) < len(params) {
		return &goCall{d, args}
	}
	if gathers(d) {
		return m.gather(params, args)
	}
	if f := machineCalls[d.Extern.Name]; f != nil && d.Extern.Path == typed.BuiltinPath {
		return f(m, args)
	}
	f := reflect.ValueOf(m.goFunction(d.Extern))
	var in []reflect.Value
	for i, arg := range passed(params, args) {
		in = append(in, m.toGo(d, arg, f.Type().In(i)))
	}
	out := callContained(d, f, in)

	parts, optional := m.results(result)
	if last := out[len(out)-1]; optional && last.IsZero() == (last.Kind() == reflect.Bool) {
		return m.nothing()
	}
	values := make([]value, len(parts))
	for i, t := range parts {
		values[i] = m.fromGo(d, out[i], t)
	}
	v := values[0]
	if len(values) > 1 {
		v = tuple(values...)
	}
	if optional {
		return m.just(v)
	}
	return v
}

func callContained(d *typed.Def, f reflect.Value, in []reflect.Value) []reflect.Value {
	defer func() {
		if r := recover(); r != nil {
			panic(stopf("%s: the extern `%s` panicked: %v", d.Span, d.Name, r))
		}
	}()
	if f.Type().IsVariadic() {
		return f.CallSlice(in)
	}
	return f.Call(in)
}

func (m *Machine) toGo(d *typed.Def, v value, t reflect.Type) reflect.Value {
	switch v := v.(type) {
	case nat:
		return m.toGo(d, int64(v), t)
	case int64:
		if g := reflect.Zero(t); g.CanInt() && g.OverflowInt(v) || g.CanUint() && (v < 0 || g.OverflowUint(uint64(v))) {
			panic(stopf("%s: the extern `%s` was given %d, which does not fit in %s", d.Span, d.Name, v, t))
		}
	case string:
		m.spend(len(v))
	case *compound:
		if t.Kind() == reflect.Bool {
			return reflect.ValueOf(v.ctor.Index == 1).Convert(t)
		}
		items := elements(v)
		m.spend(len(items))
		slice := reflect.MakeSlice(t, len(items), len(items))
		for i, item := range items {
			slice.Index(i).Set(m.toGo(d, item, t.Elem()))
		}
		return slice
	}
	return reflect.ValueOf(v).Convert(t)
}

func (m *Machine) fromGo(d *typed.Def, v reflect.Value, t *typed.Type) value {
	switch t.Kind {
	case typed.KindInt, typed.KindNat:
		n := v.Convert(reflect.TypeFor[int64]()).Int()
		switch {
		case n < 0 && (v.CanUint() || t.Kind == typed.KindNat):
			panic(stopf("%s: the extern `%s` gave %v, which does not fit in %s", d.Span, d.Name, v, t.String()))
		case t.Kind == typed.KindNat:
			return nat(n)
		}
		return n
	case typed.KindFloat:
		return v.Float()
	case typed.KindChar:
		if r := rune(v.Int()); utf8.ValidRune(r) {
			return r
		}
		return utf8.RuneError
	case typed.KindString:
		m.spend(v.Len())
		text := strings.Clone(v.Convert(reflect.TypeFor[string]()).String()) // it may be a piece of a much larger one
		return strings.ToValidUTF8(text, string(utf8.RuneError))
	}
	if v.Kind() == reflect.Bool {
		return m.boolean(v.Bool())
	}
	m.spend(v.Len())
	items := make([]value, v.Len())
	for i := range items {
		items[i] = m.fromGo(d, v.Index(i), t.Args[0])
	}
	return m.list(items)
}
