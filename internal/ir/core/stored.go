package core

import "rizzo2go/internal/ir/typed"

// Stored is typed.Stored in this language's terms. Its methods take nil for a program that cannot be saved.
type Stored struct {
	Forms []*Form
	// Codes gives the form of each closure that can be stored. That of an OpThen holds all but the last argument.
	Codes  map[Code]*Form
	Values map[*Global]*Form // for inputs too
}

// A Code is a function that holds its first few arguments.
type Code struct {
	Func *Func
	Held int
}

// A Form is one way to make a stored value.
type Form struct {
	Index  int
	Kind   typed.FormKind
	Type   *Type
	Fields []*Type
	Ctor   *Ctor
	Global *Global
	// Make takes the fields and gives the value, for a signal, a closure, a Delay or a Later.
	Make *Func
}

// FormOf gives the form of an input or of a top-level value that is stored, or nil.
func (s *Stored) FormOf(g *Global) *Form {
	if s == nil {
		return nil
	}
	return s.Values[g]
}

// Makers gives each Make.
func (s *Stored) Makers() (funcs []*Func) {
	for i := 0; s != nil && i < len(s.Forms); i++ {
		if f := s.Forms[i].Make; f != nil {
			funcs = append(funcs, f)
		}
	}
	return funcs
}

// A Term is the Later that a Shape stands for, as the source made it.
type Term struct {
	Op     Op // a Later primitive, or OpLater for a field that is itself a Later
	Type   *Type
	Func   *Func // of an OpThen
	Fields []int // those of the shape that are the source of a leaf, or that Func holds
	Parts  []*Term
}
