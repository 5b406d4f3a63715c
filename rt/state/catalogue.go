package state

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
)

// version is that of the catalogue and of the instances that it describes.
const version = 1

// A Catalogue describes all that the instances of one program can store. It never changes, so it may be shared.
type Catalogue struct {
	text   []byte
	types  []typ
	forms  []form
	values []int // the forms that define top-level values, in order of evaluation
}

type typ struct {
	ID   string
	Kind string
	Name string // in source syntax
	Args []int

	layout layout
	ctors  int
	enum   bool
}

// A layout is how a field of some type is written.
type layout uint8

const (
	asNode layout = iota
	asNothing
	asInt
	asNat
	asChar
	asFloat
)

var layouts = map[string]layout{"unit": asNothing, "int": asInt, "nat": asNat, "char": asChar, "float": asFloat}

type form struct {
	ID     string
	Kind   string
	Name   string
	Type   int
	Fields []int
	Labels []string // of a record's fields
	// Reaches lists the top-level values that the form's code mentions. Code keeps those alive, so they come before it.
	Reaches []int
	Root    bool // a top-level value that the host reads

	role    role
	written []int // the fields that take any room
}

// A role is what the reader and the writer need to know of a form's kind.
type role uint8

const (
	makesData   role = iota // equal nodes can be merged
	makesText               // the only form that has bytes in place of fields
	makesSource             // a signal, channel or timer, which is equal only to itself
	defines                 // gives a top-level value, and is no value itself
)

var roles = map[string]role{
	"text": makesText, "constructor": makesData, "input": makesData, "closure": makesData, "delay": makesData,
	"never": makesData, "wait": makesData, "watch": makesData, "tail": makesData, "select": makesData, "then": makesData,
	"signal": makesSource, "channel": makesSource, "cell": makesSource, "timer": makesSource, "stopped timer": makesSource,
	"port": makesSource, "collection": makesSource, "value": defines, "output": defines,
}

// textForm is the place of the form for strings in every catalogue.
const textForm = 0

// ParseCatalogue reads what Bytes gave.
func ParseCatalogue(b []byte) (*Catalogue, error) {
	var header struct {
		Rizzo2go string
		Version  int
	}
	if json.Unmarshal(b, &header) != nil || header.Rizzo2go != "catalogue" || header.Version < 1 {
		return nil, damaged("its catalogue cannot be read")
	}
	if header.Version > version {
		return nil, fmt.Errorf("the state is in format %d, and this program reads up to %d; build it with a newer rizzo2go", header.Version, version)
	}
	var tables struct {
		Types []typ
		Forms []form
	}
	if err := json.Unmarshal(b, &tables); err != nil {
		return nil, damaged("its catalogue cannot be read: %v", err)
	}
	c := &Catalogue{text: slices.Clone(b), types: tables.Types, forms: tables.Forms}
	if err := errors.Join(c.indexTypes(), c.indexForms()); err != nil {
		return nil, damaged("in its catalogue, %v", err)
	}
	return c, nil
}

// Bytes gives the catalogue for storing. The caller must not change the result.
func (c *Catalogue) Bytes() []byte { return c.text }

func damaged(format string, args ...any) error {
	return fmt.Errorf("the state is damaged: "+format, args...)
}

func within(indices []int, size int) bool {
	return !slices.ContainsFunc(indices, func(i int) bool { return i < 0 || i >= size })
}

func (c *Catalogue) indexTypes() error {
	seen := map[string]bool{}
	for i := range c.types {
		t := &c.types[i]
		t.layout, t.enum = layouts[t.Kind], t.Kind == "data"
		if seen[t.ID] || !within(t.Args, len(c.types)) {
			return fmt.Errorf("type %d is not well formed", i)
		}
		seen[t.ID] = true
	}
	return nil
}

func (c *Catalogue) indexForms() error {
	if len(c.forms) == 0 {
		return errors.New("there are no forms")
	}
	seen := map[string]bool{}
	for i := range c.forms {
		f := &c.forms[i]
		var known bool
		if f.role, known = roles[f.Kind]; !known || seen[f.ID] || !c.wellFormed(i) {
			return fmt.Errorf("form %d is not well formed", i)
		}
		seen[f.ID] = true
		for _, field := range f.Fields {
			if c.types[field].layout != asNothing {
				f.written = append(f.written, field)
			}
		}
		if t := &c.types[f.Type]; f.Kind == "constructor" {
			t.ctors, t.enum = t.ctors+1, t.enum && len(f.Fields) == 0
		} else if f.role == defines {
			c.values = append(c.values, i)
		}
	}
	return nil
}

// wellFormed checks what this package relies on. An engine relies on more, but only of its own program's catalogue.
func (c *Catalogue) wellFormed(i int) bool {
	f := &c.forms[i]
	if !within(f.Fields, len(c.types)) || !within([]int{f.Type}, len(c.types)) || !within(f.Reaches, len(c.forms)) ||
		(i == textForm) != (f.role == makesText) || len(f.Labels) != 0 && len(f.Labels) != len(f.Fields) ||
		slices.ContainsFunc(f.Reaches, func(value int) bool { return roles[c.forms[value].Kind] != defines }) {
		return false
	}
	has := func(kinds ...string) bool {
		return slices.EqualFunc(f.Fields, kinds, func(field int, kind string) bool { return kind == "" || c.types[field].Kind == kind })
	}
	switch f.Kind {
	case "text":
		return has()
	case "channel":
		return has("nat")
	case "timer":
		return has("int", "nat")
	case "signal":
		return has("", "later")
	case "value", "output":
		return has("") && f.Fields[0] == f.Type
	}
	return true
}

// label names a top-level value for a user.
func (f *form) label() string {
	if f.Kind == "output" {
		return "output " + f.Name
	}
	return f.Name
}
