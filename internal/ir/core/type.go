package core

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"rizzo2go/internal/ir/typed"
)

// Kind is the outermost form of a type.
type Kind uint8

// The kinds, with what Type.Args holds for each.
const (
	Unit Kind = iota
	Int
	Nat
	Float
	Char
	String
	Bool     // has the Ctors false and true
	Tuple    // components; has one Ctor
	List     // element; has the Ctors nil and cons
	Maybe    // element; has the Ctors nothing and just
	Data     // type arguments; has Ctors
	Function // parameter, result
	Delay    // element; a closure without parameters
	Later    // element
	Sig      // element
	Chan     // element
)

// The indices of the built-in constructors.
const (
	CtorFalse, CtorTrue           = 0, 1
	CtorNil, CtorCons             = 0, 1
	CtorNothing, CtorJust         = 0, 1
	CtorLeft, CtorRight, CtorBoth = 0, 1, 2
)

// A Type is monomorphic, and interned: equal types are the same pointer.
type Type struct {
	ID    int // in order of creation
	Depth int // how deeply Args nest
	Kind  Kind
	Args  []*Type
	Decl  *typed.Data // for Bool, List, Maybe and Data
	Ctors []*Ctor

	run int // how many Sig, Later and Chan it starts with
}

// A Ctor is a constructor of one Type.
type Ctor struct {
	Name   string      // "" for a tuple
	Decl   *typed.Ctor // nil for a tuple; has the field names and comments
	Type   *Type
	Index  int
	Fields []*Type
}

// Elem gives the element of a container, or the result of a function.
func (t *Type) Elem() *Type { return t.Args[len(t.Args)-1] }

// Result gives the type of a closure's result once it has n arguments. A Delay takes none.
func (t *Type) Result(n int) *Type {
	for range max(n, 1) {
		t = t.Elem()
	}
	return t
}

// Parts gives the types that a value of t is directly made of, or yields.
func (t *Type) Parts() []*Type {
	if t.Ctors == nil {
		return t.Args
	}
	var parts []*Type
	for _, c := range t.Ctors {
		parts = append(parts, c.Fields...)
	}
	return parts
}

// Plain reports whether t is plain data: nothing inside it is a function, a signal, a channel, a Later or a Delay.
// It walks the type each time.
func (t *Type) Plain() bool {
	seen := map[*Type]bool{t: true}
	for work := []*Type{t}; len(work) > 0; work = work[1:] {
		if work[0].Kind >= Function {
			return false
		}
		for _, part := range work[0].Parts() {
			if !seen[part] {
				seen[part] = true
				work = append(work, part)
			}
		}
	}
	return true
}

var kindNames = [...]string{
	Unit: "1", Int: "Int", Nat: "Nat", Float: "Float", Char: "Char", String: "String",
	Delay: "Delay", Later: "Later", Sig: "Sig", Chan: "Chan",
}

// maxTypeText is where String gives up, since shared parts can make a type's text exponentially long.
const maxTypeText = 200

// String gives the type in source syntax, cut short if it is very long.
func (t *Type) String() string {
	var b strings.Builder
	t.write(&b, 0)
	return b.String()
}

// write brackets the type if it binds more loosely than level: 0 is a function, 1 a sum, 2 a tuple, 3 an application.
func (t *Type) write(b *strings.Builder, level int) {
	if b.Len() > maxTypeText {
		b.WriteString("…")
		return
	}
	name, separator, own := kindNames[t.Kind], " ", 3
	switch {
	case t.Kind == Function:
		separator, own = " -> ", 0
	case t.Kind == Tuple:
		separator, own = " * ", 2
	case t.Decl != nil && t.Decl.Name == "+":
		separator, own = " + ", 1
	case t.Decl != nil:
		name = t.Decl.Name
	}
	if len(t.Args) > 0 && own < level {
		b.WriteString("(")
		defer b.WriteString(")")
	}
	b.WriteString(name)
	for i, arg := range t.Args {
		if i > 0 || name != "" {
			b.WriteString(separator)
		}
		if t.Kind == Function && i == 1 {
			arg.write(b, own)
		} else {
			arg.write(b, own+1)
		}
	}
}

// Types interns the types of one program.
type Types struct {
	builtins typed.Builtins
	table    map[typeKey]*Type
	longest  int
}

type typeKey struct {
	kind Kind
	decl *typed.Data
	args string
}

// NewTypes starts an empty table.
func NewTypes(builtins typed.Builtins) *Types {
	return &Types{builtins: builtins, table: map[typeKey]*Type{}}
}

// Len gives the number of types so far.
func (ts *Types) Len() int { return len(ts.table) }

// LongestRun gives the most Sig, Later and Chan that stand directly inside each other in any type so far.
func (ts *Types) LongestRun() int { return ts.longest }

// Key gives a string that is equal for equal lists of types.
func Key(types []*Type) string {
	var key []byte
	for _, t := range types {
		key = append(strconv.AppendInt(key, int64(t.ID), 36), ',')
	}
	return string(key)
}

func (ts *Types) intern(kind Kind, decl *typed.Data, args []*Type) (t *Type, fresh bool) {
	key := typeKey{kind, decl, Key(args)}
	if t, ok := ts.table[key]; ok {
		return t, false
	}
	t = &Type{ID: len(ts.table), Kind: kind, Args: slices.Clone(args), Decl: decl}
	for _, arg := range args {
		t.Depth = max(t.Depth, arg.Depth+1)
	}
	if kind >= Later {
		t.run = 1 + t.Elem().run
		ts.longest = max(ts.longest, t.run)
	}
	ts.table[key] = t
	return t, true
}

// Of gives the type of any kind but Data.
func (ts *Types) Of(kind Kind, args ...*Type) *Type {
	switch kind {
	case Bool:
		return ts.Data(ts.builtins.Bool)
	case List:
		return ts.Data(ts.builtins.List, args...)
	case Maybe:
		return ts.Data(ts.builtins.Maybe, args...)
	}
	t, fresh := ts.intern(kind, nil, args)
	if fresh && kind == Tuple {
		t.Ctors = []*Ctor{{Type: t, Fields: t.Args}}
	}
	return t
}

// Data gives an instance of a declared type.
func (ts *Types) Data(decl *typed.Data, args ...*Type) *Type {
	kind := Data
	switch decl {
	case ts.builtins.Bool:
		kind = Bool
	case ts.builtins.List:
		kind = List
	case ts.builtins.Maybe:
		kind = Maybe
	}
	t, fresh := ts.intern(kind, decl, args)
	if !fresh {
		return t
	}
	param := func(v *typed.TypeVar) *Type { return t.Args[slices.Index(decl.Params, v)] }
	seen := map[*typed.Type]*Type{}
	for i, c := range decl.Ctors {
		ctor := &Ctor{Name: c.Name, Decl: c, Type: t, Index: i}
		for _, field := range c.Fields {
			ctor.Fields = append(ctor.Fields, ts.Instantiate(field.Type, param, seen))
		}
		t.Ctors = append(t.Ctors, ctor)
	}
	return t
}

// With gives the type of the same form as t, with other arguments.
func (ts *Types) With(t *Type, args []*Type) *Type {
	if t.Decl != nil {
		return ts.Data(t.Decl, args...)
	}
	return ts.Of(t.Kind, args...)
}

var kindOfTyped = [...]Kind{
	typed.KindUnit: Unit, typed.KindInt: Int, typed.KindNat: Nat, typed.KindFloat: Float, typed.KindChar: Char,
	typed.KindString: String, typed.KindTuple: Tuple, typed.KindFunc: Function, typed.KindSig: Sig,
	typed.KindChan: Chan, typed.KindLater: Later, typed.KindDelay: Delay,
}

// Instantiate gives t with each variable replaced by what param gives for it. It remembers its results in seen, which
// must only ever be used with the same param.
func (ts *Types) Instantiate(t *typed.Type, param func(*typed.TypeVar) *Type, seen map[*typed.Type]*Type) *Type {
	if t.Kind == typed.KindVar {
		if arg := param(t.Var); arg != nil {
			return arg
		}
		panic(fmt.Sprintf("type variable %s is not in scope", t.Var.Name))
	}
	if done, ok := seen[t]; ok {
		return done
	}
	args := make([]*Type, len(t.Args))
	for i, arg := range t.Args {
		args[i] = ts.Instantiate(arg, param, seen)
	}
	if t.Kind == typed.KindData {
		seen[t] = ts.Data(t.Data, args...)
	} else {
		seen[t] = ts.Of(kindOfTyped[t.Kind], args...)
	}
	return seen[t]
}
