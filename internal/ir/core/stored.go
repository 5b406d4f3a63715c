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

// A Term is a stored value as the source made it, in terms of the fields that optimised code holds for it.
//
// Its Op is a Later primitive, OpClosure or OpConstruct, applied to Args. Or it is OpField for the field at Index, OpSignal for
// the member at Index, or OpUnset for an argument that Func ignores. A member is an OpCons.
type Term struct {
	Op    Op
	Type  *Type
	Func  *Func // of an OpThen or an OpClosure; never a Version
	Ctor  *Ctor
	Index int
	Args  []*Term
}

// Walk visits t and all its parts.
func (t *Term) Walk(visit func(*Term)) {
	visit(t)
	for _, arg := range t.Args {
		arg.Walk(visit)
	}
}

// A Version says which function another was made from. Its first few parameters stand for Args, the first few of Base.
type Version struct {
	Base   *Func
	Params int
	Args   []*Term // whose fields are those parameters
}

// Holding gives the Term for an OpClosure or an OpThen of f, which may be a version of the source's function.
func Holding(op Op, t *Type, f *Func, args []*Term) *Term {
	for v := f.Version; v != nil; v = f.Version {
		f, args = v.Base, append(filled(v.Args, args), args[v.Params:]...)
	}
	return &Term{Op: op, Type: t, Func: f, Args: args}
}

// filled gives terms with values in place of their fields. It changes none of either, and may share their parts.
func filled(terms, values []*Term) (result []*Term) {
	for _, t := range terms {
		if t.Op == OpField {
			t = values[t.Index]
		} else {
			copied := *t
			copied.Args, t = filled(t.Args, values), &copied
		}
		result = append(result, t)
	}
	return result
}
