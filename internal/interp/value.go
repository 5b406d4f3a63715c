package interp

import (
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/typed"
)

// A value is a machine value. Scalars are unit, int64 (Int), nat, float64, rune and string. The rest are pointers to
// the types in this file.
type value any

type (
	unit struct{}
	nat  int64
)

// A mark records the last traversal that visited a value, so that shared values are visited once.
type mark struct{ pass uint64 }

// visit reports whether this is the first visit of the pass.
func (k *mark) visit(pass uint64) bool {
	first := k.pass != pass
	k.pass = pass
	return first
}

// A compound is a constructor with its fields, or a tuple if ctor is nil.
type compound struct {
	mark
	ctor   *typed.Ctor
	fields []value
	plain  bool // only scalars lie below, so no traversal needs to enter
}

func construct(ctor *typed.Ctor, fields ...value) *compound {
	c := &compound{ctor: ctor, fields: fields, plain: true}
	for _, f := range fields {
		c.plain = c.plain && isPlain(f)
	}
	return c
}

func tuple(items ...value) *compound { return construct(nil, items...) }

func isPlain(v value) bool {
	switch v := v.(type) {
	case unit, int64, nat, float64, rune, string:
		return true
	case *compound:
		return v.plain
	}
	return false
}

// A signal is a heap location l together with the stored signal that it maps to.
type signal struct {
	mark
	head, tail value
	updated    bool
	restored   bool   // it comes from saved state, so its first head is no news
	step       uint64 // it is on the now heap exactly while this is the machine's step
	origin     diag.Span
}

// A channel is κ.
type channel struct {
	mark
	cell
	input  string // "" if chan made it
	number int64  // 0 until it has appeared in the output
}

// A constant is what the name of a polymorphic constant is bound to. An instance holds nothing that env does not.
type constant struct {
	mark
	env       *env
	instances map[string]value // by the kinds of the type arguments
}

// Values of function type.
type (
	// closure is a λ with the arguments that have arrived so far.
	closure struct {
		mark
		lambda *typed.Lambda
		env    *env
		args   []value
	}

	// goCall is an extern with the arguments that have arrived so far.
	goCall struct {
		def  *typed.Def
		args []value
	}

	// fmap is fmap_F (λy. (y, rec y)), where F is a field type of the data type that rec takes apart.
	fmap struct {
		mark
		shape *typed.Type
		rec   *typed.Rec
		env   *env
	}

	// composed is λy. outer (inner y).
	composed struct {
		mark
		outer, inner value
	}

	// identity is λx. x.
	identity struct{}

	// mapSignal is map f.
	mapSignal struct{ f value }

	// mkSig is λx. x :: mkSig source.
	mkSig struct{ source value }
)

// Values of type Delay A.
type (
	// delayed is delay t.
	delayed struct {
		mark
		body typed.Expr
		env  *env
	}

	// delayedApply is delay (s t), made from delay s and delay t.
	delayedApply struct {
		mark
		f, arg value
	}

	// delayedValue is delay p.
	delayedValue struct{ v value }
)

// Values of type Later A. A *timer, a *keyOf and a *gathering are too.
type (
	never   struct{}
	waitOn  struct{ channel *channel }
	watchOf struct{ signal *signal }
	tailOf  struct{ signal *signal }

	selectOf struct {
		mark
		left, right value
		askedAt     uint64 // the latest turn in which ticked was found
		ticked      bool
	}

	// laterApply is f <|> arg.
	laterApply struct {
		mark
		f, arg value
	}
)

func (m *Machine) boolean(b bool) value {
	if b {
		return m.truth
	}
	return m.falsity
}

func (m *Machine) list(items []value) value {
	return m.prepend(items, construct(m.types.List.Ctors[0]))
}

func (m *Machine) prepend(items []value, rest value) value {
	for i := len(items) - 1; i >= 0; i-- {
		rest = construct(m.types.List.Ctors[1], items[i], rest)
	}
	return rest
}

func elements(list value) []value {
	var items []value
	for c := list.(*compound); len(c.fields) > 0; c = c.fields[1].(*compound) {
		items = append(items, c.fields[0])
	}
	return items
}

func (m *Machine) nothing() value     { return construct(m.types.Maybe.Ctors[0]) }
func (m *Machine) just(v value) value { return construct(m.types.Maybe.Ctors[1], v) }
