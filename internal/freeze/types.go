package freeze

import (
	"fmt"
	"slices"

	"rizzo2go/internal/ir/typed"
)

// types interns monomorphic types, so that equal ones are the same pointer.
type types struct {
	typed.Builtins
	table    map[typeKey]*typed.Type
	interned map[*typed.Type]bool
	unit     *typed.Type
}

type typeKey struct {
	kind typed.Kind
	data *typed.Data
	args string
}

func newTypes(builtins typed.Builtins) *types {
	ts := &types{Builtins: builtins, table: map[typeKey]*typed.Type{}, interned: map[*typed.Type]bool{}}
	ts.unit = ts.of(typed.KindUnit)
	return ts
}

// keyOf gives a string that is equal for equal lists of interned types.
func keyOf(args []*typed.Type) string {
	var key []byte
	for _, arg := range args {
		key = fmt.Appendf(key, "%p", arg)
	}
	return string(key)
}

func (ts *types) intern(kind typed.Kind, data *typed.Data, args []*typed.Type) *typed.Type {
	key := typeKey{kind, data, keyOf(args)}
	if ts.table[key] == nil {
		ts.table[key] = &typed.Type{Kind: kind, Data: data, Args: slices.Clone(args)}
		ts.interned[ts.table[key]] = true
	}
	return ts.table[key]
}

func (ts *types) of(kind typed.Kind, args ...*typed.Type) *typed.Type {
	return ts.intern(kind, nil, args)
}

func (ts *types) data(decl *typed.Data, args ...*typed.Type) *typed.Type {
	return ts.intern(typed.KindData, decl, args)
}

// arrows gives the type of a curried function.
func (ts *types) arrows(result *typed.Type, params ...*typed.Type) *typed.Type {
	for _, param := range slices.Backward(params) {
		result = ts.of(typed.KindFunc, param, result)
	}
	return result
}

// split gives the types of the first n parameters of a function, and the type that remains. A negative n means all.
func split(t *typed.Type, n int) (params []*typed.Type, rest *typed.Type) {
	for ; n != 0 && t.Kind == typed.KindFunc; n-- {
		params, t = append(params, t.Args[0]), t.Args[1]
	}
	return params, t
}

// substitute interns t, with each part for which replace gives a type replaced. It remembers its results in seen.
func (ts *types) substitute(t *typed.Type, replace func(*typed.Type) *typed.Type, seen map[*typed.Type]*typed.Type) *typed.Type {
	if seen[t] == nil {
		seen[t] = replace(t)
	}
	if seen[t] == nil {
		args := make([]*typed.Type, len(t.Args))
		for i, arg := range t.Args {
			args[i] = ts.substitute(arg, replace, seen)
		}
		seen[t] = ts.intern(t.Kind, t.Data, args)
	}
	return seen[t]
}

// ctors gives the constructors of a data type, or for a tuple one that is nil.
func ctors(t *typed.Type) []*typed.Ctor {
	switch t.Kind {
	case typed.KindTuple:
		return []*typed.Ctor{nil}
	case typed.KindData:
		return t.Data.Ctors
	}
	return nil
}

// fields gives the types of the fields of one of ctors(t).
func (ts *types) fields(t *typed.Type, c *typed.Ctor) []*typed.Type { return ts.fieldsWith(t, c, nil) }

// fieldsWith is fields, with self, unless that is nil, wherever the declaration names its own type.
func (ts *types) fieldsWith(t *typed.Type, c *typed.Ctor, self *typed.Type) (fields []*typed.Type) {
	if c == nil {
		return t.Args
	}
	replace, seen := func(part *typed.Type) *typed.Type {
		if part.Kind == typed.KindVar {
			return t.Args[slices.Index(t.Data.Params, part.Var)]
		} else if part.Data == t.Data {
			return self
		}
		return nil
	}, map[*typed.Type]*typed.Type{}
	for _, field := range c.Fields {
		fields = append(fields, ts.substitute(field.Type, replace, seen))
	}
	return fields
}

// plain reports whether t holds no function, signal, channel, Later or Delay.
func (ts *types) plain(t *typed.Type) bool {
	seen := map[*typed.Type]bool{t: true}
	for work := []*typed.Type{t}; len(work) > 0; work = work[1:] {
		if kind := work[0].Kind; kind >= typed.KindFunc && kind <= typed.KindDelay {
			return false
		}
		for _, c := range ctors(work[0]) {
			for _, part := range ts.fields(work[0], c) {
				if !seen[part] {
					seen[part], work = true, append(work, part)
				}
			}
		}
	}
	return true
}
