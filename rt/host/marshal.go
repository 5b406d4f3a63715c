package host

import (
	"cmp"
	"fmt"
	"reflect"

	"rizzo2go/rt/foreign"
	"rizzo2go/rt/wire"
)

// Marshal writes a value of an exported type as the JSON Lines protocol does.
func Marshal[T any](v T) ([]byte, error) { return MarshalFrom(&v) }

// MarshalFrom is Marshal of what a pointer points to. Generated code prefers such forms, which Go compiles only once.
func MarshalFrom(pointer any) ([]byte, error) {
	var e encoder
	e.value(reflect.ValueOf(pointer).Elem())
	if e.bad != nil {
		return nil, fmt.Errorf("%w: %w", ErrInvalid, e.bad)
	}
	return e.out, nil
}

// MarshalJSON writes the signal's value as the JSON Lines protocol does. All the signals in it are read in one step.
func (s *Signal[A]) MarshalJSON() ([]byte, error) { return MarshalFrom(&s) }

// MarshalJSON writes the channel's name, or the number that it was given when it was first written.
func (c *Chan[A]) MarshalJSON() ([]byte, error) { return MarshalFrom(&c) }

// MarshalJSON writes m as the JSON Lines protocol does.
func (m Maybe[A]) MarshalJSON() ([]byte, error) { return MarshalFrom(&m) }

// MarshalJSON writes o as the JSON Lines protocol does.
func (o Opaque) MarshalJSON() ([]byte, error) { return Marshal(o) }

// MarshalEnum gives the name of a constant of an enumeration.
func MarshalEnum[T ~int](v T) ([]byte, error) { return MarshalEnumFrom(&v) }

// MarshalEnumFrom is MarshalEnum of what a pointer points to.
func MarshalEnumFrom(pointer any) ([]byte, error) {
	text, err := MarshalFrom(pointer)
	if err != nil {
		return nil, err
	}
	return text[1 : len(text)-1], nil // a name has nothing to escape
}

type encoder struct {
	out    []byte
	bad    error
	locked bool // it is inside a signal, whose instance is also that of every handle in there
}

// A handle is a *Signal or a *Chan.
type handle interface{ encode(e *encoder) }

//go:noinline
func (s *Signal[A]) encode(e *encoder) {
	e.under(s.anchor.in, func() {
		v := s.read()
		e.value(reflect.ValueOf(&v).Elem())
	})
}

func (c *Chan[A]) encode(e *encoder) {
	e.write(`{"chan":`)
	if c.name != "" {
		e.out = wire.AppendText(e.out, c.name)
	} else {
		e.under(c.in, func() {
			if c.number == 0 {
				c.in.channels++
				c.number = c.in.channels
			}
			e.out = wire.AppendInt(e.out, c.number)
		})
	}
	e.write("}")
}

func (e *encoder) under(in *Instance, f func()) {
	if !e.locked {
		in.mu.Lock()
		e.locked = true
		defer func() {
			e.locked = false
			in.mu.Unlock()
		}()
	}
	f()
}

func (e *encoder) write(text string) { e.out = append(e.out, text...) }

func (e *encoder) value(v reflect.Value) {
	switch t := v.Type(); {
	case t == unitType:
		e.write("null")
	case t.Kind() == reflect.Bool:
		e.out = wire.AppendBool(e.out, v.Bool())
	case t.Kind() == reflect.Int64:
		e.out = wire.AppendInt(e.out, v.Int())
	case t.Kind() == reflect.Float64:
		e.out = wire.AppendFloat(e.out, v.Float())
	case t.Kind() == reflect.Int32:
		e.out = wire.AppendChar(e.out, foreign.Char(&e.bad, rune(v.Int())))
	case t.Kind() == reflect.String:
		e.out = wire.AppendText(e.out, foreign.String(&e.bad, v.String()))
	case t.Kind() == reflect.Slice:
		e.array(v.Len(), v.Index)
	case t.Kind() == reflect.Interface && v.IsNil() && t.Implements(collectionType):
		e.write("{}")
	case (t.Kind() == reflect.Interface || t.Kind() == reflect.Pointer) && v.IsNil():
		foreign.NoVariant(&e.bad, nil, t.String())
	case t.Kind() == reflect.Interface:
		e.value(v.Elem())
	case t == reflect.TypeFor[Opaque]():
		e.out = append(wire.AppendText(append(e.out, `{"opaque":`...), v.Field(0).String()), '}')
	case t.Implements(collectionType):
		v.Interface().(collection).encodeEntries(e)
	case isMaybe(t):
		e.maybe(v.Field(0), v.Field(1).Bool())
	case t.Implements(reflect.TypeFor[handle]()):
		v.Interface().(handle).encode(e)
	default:
		e.data(v)
	}
}

func (e *encoder) array(n int, item func(int) reflect.Value) {
	e.write("[")
	for i := range n {
		if i > 0 {
			e.write(",")
		}
		e.value(item(i))
	}
	e.write("]")
}

func (e *encoder) maybe(payload reflect.Value, ok bool) {
	switch {
	case !ok:
		e.write("null")
	case nullable(payload.Type()):
		e.write(`{"just":[`)
		e.value(payload)
		e.write("]}")
	default:
		e.value(payload)
	}
}

func (e *encoder) data(v reflect.Value) {
	s, err := schemaOf(v.Type())
	switch {
	case err != nil:
		e.bad = cmp.Or(e.bad, err)
	case s.ctors == nil && uint64(v.Int()) >= uint64(len(s.names)):
		foreign.NoConstant(&e.bad, v.Int(), v.Type().String())
	case s.ctors == nil:
		e.out = wire.AppendText(e.out, s.names[v.Int()].Name)
	case v.NumField() == 0:
		e.out = wire.AppendText(e.out, s.names[0].Name)
	case s.ctors[0].name == "":
		e.fields(v, s.ctors[0])
	default:
		e.out = append(wire.AppendText(append(e.out, '{'), s.ctors[0].name), ':')
		e.fields(v, s.ctors[0])
		e.write("}")
	}
}

func (e *encoder) fields(v reflect.Value, c *Constructor) {
	if c.fields == nil {
		e.array(v.NumField(), v.Field)
		return
	}
	before := byte('{')
	for i, field := range c.fields {
		e.out = append(wire.AppendText(append(e.out, before), field.Name), ':')
		e.value(v.Field(i))
		before = ','
	}
	e.write("}")
}
