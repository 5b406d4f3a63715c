package interp

import (
	"slices"

	"rizzo2go/internal/ir/typed"
)

// FieldTypes gives the types of the parts of a tuple type, or of one constructor of a data type.
func FieldTypes(t *typed.Type, ctor *typed.Ctor) []*typed.Type {
	if ctor == nil {
		return t.Args
	}
	types := make([]*typed.Type, len(ctor.Fields))
	for i, f := range ctor.Fields {
		types[i] = substitute(f.Type, t.Data.Params, t.Args)
	}
	return types
}

func substitute(t *typed.Type, params []*typed.TypeVar, args []*typed.Type) *typed.Type {
	if i := slices.Index(params, t.Var); i >= 0 {
		return args[i]
	}
	if len(t.Args) == 0 || len(params) == 0 {
		return t
	}
	out := &typed.Type{Kind: t.Kind, Data: t.Data, Args: make([]*typed.Type, len(t.Args))}
	for i, arg := range t.Args {
		out.Args[i] = substitute(arg, params, args)
	}
	return out
}

func sameType(a, b *typed.Type) bool {
	return a == b || a.Kind == b.Kind && a.Data == b.Data && slices.EqualFunc(a.Args, b.Args, sameType)
}

// sendable reports whether t is plain data, which is all that an event can carry.
func sendable(t *typed.Type, seen *[]*typed.Type) bool {
	switch t.Kind {
	case typed.KindTuple:
		return allSendable(t.Args, seen)
	case typed.KindData:
		if slices.ContainsFunc(*seen, func(u *typed.Type) bool { return sameType(t, u) }) {
			return true
		}
		*seen = append(*seen, t)
		return !slices.ContainsFunc(t.Data.Ctors, func(c *typed.Ctor) bool { return !allSendable(FieldTypes(t, c), seen) })
	}
	return isPlainKind(t.Kind)
}

func allSendable(types []*typed.Type, seen *[]*typed.Type) bool {
	return !slices.ContainsFunc(types, func(t *typed.Type) bool { return !sendable(t, seen) })
}

// Nullable reports whether some value of t is null in JSON.
func Nullable(t *typed.Type, types typed.Builtins) bool {
	return t.Kind == typed.KindUnit || t.Data == types.Maybe || t.Kind == typed.KindSig && Nullable(t.Args[0], types)
}
