package model

import (
	"rizzo2go/internal/ir/typed"
)

// MaxTypeSize is the most parts that a type may have when it is written out in full.
const MaxTypeSize = 5000

// The work on types that a program may take, counted in parts that are looked at. Types below maxTypeSize could still
// exhaust memory, if there were enough copies of them.
const (
	baseTypeWork    = 100_000_000
	typeWorkPerByte = 50
	CopyWork        = 50 // for a part that is copied
)

// A Type is a type during inference. One of KindVar is a parameter (it has a param), the type of something already
// reported as wrong (it is broken), or else an unknown, which unification solves by setting its link.
type Type struct {
	Kind    typed.Kind
	Broken  bool
	Classes Class // what an unknown must satisfy, or what a parameter is known to
	rank    uint8 // bounds the chains of links between unknowns
	// Level counts the generalised bindings around the outermost place that can see the variable.
	Level int
	link  *Type
	Param *typed.TypeVar
	Args  []*Type
	Data  *DataType
	Alias *AliasUse // how the user wrote it

	// Types share parts, so a walk marks each part with its own number and keeps there what it found.
	walk int
	size int
	copy *Type

	out     *typed.Type // handed out while inference runs, and filled in when it is over
	outSize int         // 0 until out has been filled in
}

// An AliasUse is a type alias applied to arguments.
type AliasUse struct {
	Name string
	Args []*Type
}

// NewType builds any type but a data type or a variable.
func NewType(kind typed.Kind, args ...*Type) *Type { return &Type{Kind: kind, Args: args} }

// BrokenType gives the type of something that has been reported as wrong.
func BrokenType() *Type { return &Type{Kind: typed.KindVar, Broken: true} }

// NewParam gives a type variable of a signature or of a data type.
func NewParam(name string, level int) *Type {
	return &Type{Kind: typed.KindVar, Param: &typed.TypeVar{Name: name}, Level: level}
}

// FuncType builds the curried function from all but the last of the types to the last.
func FuncType(types ...*Type) *Type {
	t := types[len(types)-1]
	for i := len(types) - 2; i >= 0; i-- {
		t = NewType(typed.KindFunc, types[i], t)
	}
	return t
}

// Find follows links to what the type stands for.
func (t *Type) Find() *Type {
	for t.link != nil {
		t = t.link
	}
	return t
}

// IsUnknown reports whether t is a variable that unification may solve.
func (t *Type) IsUnknown() bool { return t.Kind == typed.KindVar && t.Param == nil && !t.Broken }

// Unknown gives a new unknown at the present level.
func (c *Solver) Unknown() *Type { return &Type{Kind: typed.KindVar, Level: c.Level} }

// UnknownOf gives a new unknown that must satisfy the classes.
func (c *Solver) UnknownOf(classes Class) *Type {
	return &Type{Kind: typed.KindVar, Level: c.Level, Classes: classes}
}

// Unknowns gives n new unknowns.
func (c *Solver) Unknowns(n int) []*Type {
	types := make([]*Type, n)
	for i := range types {
		types[i] = c.Unknown()
	}
	return types
}

// Visit calls f once on each distinct part of t, outermost first, and gives the size of t, or more than maxTypeSize if it
// gave up. f must not start another walk.
func (u *Universe) Visit(t *Type, f func(*Type)) int {
	u.walks++
	return u.visitPart(t, 0, f)
}

func (u *Universe) visitPart(t *Type, depth int, f func(*Type)) int {
	t = t.Find()
	if u.TypeWork--; t.walk == u.walks {
		return t.size
	}
	f(t)
	size := 1
	for _, arg := range t.Args {
		if size+depth > MaxTypeSize {
			size = MaxTypeSize + 1
			break
		}
		size += u.visitPart(arg, depth+1, f)
	}
	t.walk, t.size = u.walks, min(size, MaxTypeSize+1)
	return t.size
}

// Substitute replaces params by args in t. If other is not nil, it may replace any other part, or return nil.
func (u *Universe) Substitute(t *Type, params, args []*Type, other func(*Type) *Type) *Type {
	if len(params) == 0 && other == nil {
		return t
	}
	u.walks++
	for i, param := range params {
		param.walk, param.copy = u.walks, args[i]
	}
	return u.rewrite(t, other)
}

func (u *Universe) rewrite(t *Type, other func(*Type) *Type) *Type {
	t = t.Find()
	if u.TypeWork--; t.walk == u.walks {
		return t.copy
	}
	t.walk, t.copy = u.walks, t
	if other != nil {
		if replacement := other(t); replacement != nil {
			t.copy = replacement
			return replacement
		}
	}
	if args, changed := u.rewriteAll(t.Args, other); changed {
		u.TypeWork -= CopyWork + len(args)
		t.copy = &Type{Kind: t.Kind, Data: t.Data, Args: args}
		if t.Alias != nil && other == nil {
			aliasArgs, _ := u.rewriteAll(t.Alias.Args, nil)
			t.copy.Alias = &AliasUse{t.Alias.Name, aliasArgs}
		}
	}
	return t.copy
}

func (u *Universe) rewriteAll(types []*Type, other func(*Type) *Type) (result []*Type, changed bool) {
	result = types
	for i, t := range types {
		if replacement := u.rewrite(t, other); replacement != t.Find() {
			if !changed {
				result, changed = append([]*Type(nil), types...), true
			}
			result[i] = replacement
		}
	}
	return result, changed
}

// Instantiate gives the symbol's type with a new unknown for each parameter, and those unknowns.
func (c *Solver) Instantiate(s *Symbol) (t *Type, args []*Type) {
	c.TypeWork -= CopyWork * len(s.Params)
	args = make([]*Type, len(s.Params))
	for i, param := range s.Params {
		args[i] = c.UnknownOf(param.Classes)
	}
	return c.Substitute(s.Typ, s.Params, args, nil), args
}

// Sig gives Sig t.
func Sig(t *Type) *Type { return NewType(typed.KindSig, t) }

// Later gives Later t.
func Later(t *Type) *Type { return NewType(typed.KindLater, t) }

// Delayed gives Delay t.
func Delayed(t *Type) *Type { return NewType(typed.KindDelay, t) }

// Arrows counts the arguments that a type is known to take.
func Arrows(t *Type) (n int) {
	for t = t.Find(); t.Kind == typed.KindFunc; t = t.Args[1].Find() {
		n++
	}
	return n
}

// ParamTypes gives the types of the first n parameters of a function type.
func ParamTypes(t *Type, n int) []*Type {
	params := make([]*Type, n)
	for i := range params {
		params[i], t = t.Find().Args[0], t.Find().Args[1]
	}
	return params
}

// TypeVarsOf gives the typed tree's form of some parameters.
func TypeVarsOf(params []*Type) []*typed.TypeVar {
	var vars []*typed.TypeVar
	for _, param := range params {
		vars = append(vars, param.Param)
	}
	return vars
}
