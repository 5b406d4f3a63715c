package web

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"rizzo2go/rt"
)

// This file stands in for generated code and for the page. Package browsertest runs the real ones.

// A variable is a signal that takes whatever its channel receives. It is its own tail, and is never collected.
type variable[A any] struct {
	rt.Sig[A]
	in   rt.Chan[A]
	edge rt.Edge
}

func newVariable[A any](m *rt.Machine, start A) *variable[A] {
	v := new(variable[A])
	v.Head, v.Tail = start, v
	m.Place(&v.Node)
	v.Trace(m, rt.Keep)
	v.edge.Listen(&v.in.Source, &v.Node)
	return v
}

func (v *variable[A]) Update(*rt.Machine) bool { v.Head = v.in.Value; return true }
func (v *variable[A]) Leave(*rt.Machine)       {}
func (v *variable[A]) Free(*rt.Machine)        {}

func (v *variable[A]) set(m *rt.Machine, to A) { rt.Send(m, &v.in, to) }

func same[A any](x A) A { return x }

func fixed[A any](m *rt.Machine, value A) *rt.Sig[A] { return &newVariable(m, value).Sig }

func black(m *rt.Machine) Signal[Colour] { return Convert(fixed(m, Colour("Black")), same) }

func field(m *rt.Machine, text *variable[string]) Widget {
	return Textfield(&text.Sig, black(m), &text.in)
}

func stackOf(widgets *rt.Sig[*[]Widget]) Widget {
	return Stack("vertical", ConvertItems(widgets, func(l *[]Widget) []Widget { return *l }))
}

func column(m *rt.Machine, widgets ...Widget) Widget { return stackOf(fixed(m, &widgets)) }

// A state is a program that a function builds.
type state struct {
	build func(*rt.Machine) Widget
	main  Widget
}

func (s *state) Init(m *rt.Machine) { s.main = s.build(m) }

func startView(build func(*rt.Machine) Widget) (*rt.Machine, *view) {
	m, s := new(rt.Machine), &state{build: build}
	m.Start(s)
	return m, newView(m, s.main)
}

// An element is a node as the page has it.
type element struct {
	id     int64
	kind   string
	props  map[string]any
	parent *element
	kids   []*element
}

// A document applies patches as client.js does. Element 0 is the page.
type document map[int64]*element

func (d document) apply(t testing.TB, ops []byte, whole bool) {
	t.Helper()
	if whole {
		clear(d)
		d[0] = &element{}
	}
	var parsed [][]any
	if err := json.Unmarshal([]byte("["+string(ops)+"]"), &parsed); err != nil {
		t.Fatalf("%v in %s", err, ops)
	}
	for _, op := range parsed {
		id := func(i int) int64 { return int64(op[i].(float64)) }
		e := d[id(1)]
		if (e == nil) != (op[0] == "add") {
			t.Fatalf("%v does not fit the page %s", op, d[0])
		}
		switch op[0] {
		case "add":
			e = &element{id: id(1), props: map[string]any{}, parent: d[id(2)]}
			d[e.id] = e
			e.set(op[4])
			e.kind = e.props["kind"].(string)
			delete(e.props, "kind")
			e.place(id(3))
		case "set":
			e.set(op[2])
		case "move":
			e.detach()
			e.place(id(2))
		case "remove":
			e.detach()
			delete(d, e.id)
		}
	}
}

// catchUp applies what the view has to send, and gives it.
func (d document) catchUp(t testing.TB, v *view) string {
	t.Helper()
	ops, whole := v.take()
	d.apply(t, ops, whole)
	return string(ops)
}

func (e *element) set(changes any) {
	for name, value := range changes.(map[string]any) {
		if _, isSplice := value.(map[string]any); isSplice {
			var s splice
			if err := json.Unmarshal(encode(value), &s); err != nil {
				panic(err)
			}
			old, _ := e.props[name].(list)
			value = slices.Concat(old[s.Skip:s.Skip+s.Keep], s.Add, old[len(old)-s.Last:])
		}
		e.props[name] = value
	}
}

func (e *element) detach() {
	e.parent.kids = slices.DeleteFunc(e.parent.kids, func(kid *element) bool { return kid == e })
}

func (e *element) place(after int64) {
	at := slices.IndexFunc(e.parent.kids, func(kid *element) bool { return kid.id == after })
	e.parent.kids = slices.Insert(e.parent.kids, at+1, e)
}

// String gives all that the element shows, without ids.
func (e *element) String() string {
	var kids []string
	for _, kid := range e.kids {
		kids = append(kids, kid.String())
	}
	return fmt.Sprintf("%s%v(%s)", e.kind, e.props, strings.Join(kids, " "))
}

// all lists the elements of a kind, in the order of the page.
func (e *element) all(kind string) (found []*element) {
	if e.kind == kind {
		found = append(found, e)
	}
	for _, kid := range e.kids {
		found = append(found, kid.all(kind)...)
	}
	return found
}
