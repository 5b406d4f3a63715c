package interp

import (
	"slices"

	"rizzo2go/internal/ir/typed"
)

// asksIfPlain reports whether v mentions the one primitive whose result depends on its type argument.
func asksIfPlain(v *typed.Var) bool {
	return v.Def.Extern != nil && *v.Def.Extern == typed.Extern{Path: typed.BuiltinPath, Name: "IsPlain"}
}

func isPlainKind(k typed.Kind) bool {
	return k != typed.KindFunc && k != typed.KindSig && k != typed.KindChan && k != typed.KindLater && k != typed.KindDelay
}

// isPlainType reports whether nothing in a type, or in the declarations that it names, is other than plain data.
func (e *env) isPlainType(t *typed.Type) bool {
	work := appendWritten(make([]*typed.Type, 0, 16), t)
	own := len(work) // any later variable is a declaration's parameter, and stands for one of these
	for i := 0; i < len(work); i++ {
		switch part := work[i]; {
		case !isPlainKind(part.Kind), part.Kind == typed.KindVar && i < own && !isPlainKind(e.kind(part)):
			return false
		case part.Kind == typed.KindData:
			for _, c := range part.Data.Ctors {
				for _, f := range c.Fields {
					work = appendWritten(work, f.Type)
				}
			}
		}
	}
	return true
}

// appendWritten appends t and its arguments to any depth, but for scalars and what is there already.
func appendWritten(types []*typed.Type, t *typed.Type) []*typed.Type {
	if len(t.Args) == 0 && t.Data == nil && t.Var == nil || slices.Contains(types, t) {
		return types
	}
	types = append(types, t)
	for _, arg := range t.Args {
		types = appendWritten(types, arg)
	}
	return types
}
