package host

import (
	"reflect"

	"rizzo2go/rt/wire"
)

// Unmarshal reads plain data as the JSON Lines protocol does. On an error it leaves *v alone. An Int and a Nat have one Go
// type, so a negative Nat is refused only when it is sent.
func Unmarshal[T any](data []byte, v *T) error { return UnmarshalTo(data, v) }

// UnmarshalTo is Unmarshal for a pointer of any type.
func UnmarshalTo(data []byte, pointer any) error {
	target := reflect.ValueOf(pointer)
	result, err := wire.Unmarshal(data, func(r *wire.Reader) reflect.Value {
		v := reflect.New(target.Type().Elem()).Elem()
		decode(r, v)
		return v
	})
	if err == nil {
		target.Elem().Set(result)
	}
	return err
}

// UnmarshalEnum reads what MarshalEnum writes.
func UnmarshalEnum[T ~int](text []byte, v *T) error { return UnmarshalEnumTo(text, v) }

// UnmarshalEnumTo is UnmarshalEnum for a pointer of any such type.
func UnmarshalEnumTo(text []byte, pointer any) error {
	return UnmarshalTo(wire.AppendText(nil, string(text)), pointer)
}

// UnmarshalJSON reads m as the JSON Lines protocol does.
func (m *Maybe[A]) UnmarshalJSON(data []byte) error { return UnmarshalTo(data, m) }

var justCtor = []wire.Ctor{{Name: "just", HasFields: true}}

func read[T any](r *wire.Reader) (result T) {
	decode(r, reflect.ValueOf(&result).Elem())
	return result
}

// decode fills v, which is zero.
func decode(r *wire.Reader, v reflect.Value) {
	switch t := v.Type(); {
	case t == unitType:
		r.Unit()
	case t.Kind() == reflect.Bool:
		v.SetBool(r.Bool())
	case t.Kind() == reflect.Int64:
		v.SetInt(r.Int())
	case t.Kind() == reflect.Float64:
		v.SetFloat(r.Float())
	case t.Kind() == reflect.Int32:
		v.SetInt(int64(r.Char()))
	case t.Kind() == reflect.String:
		v.SetString(r.Text())
	case t.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(t, 0, 0))
		for i, ok := 0, r.Array(); ok; i, ok = i+1, r.NextItem() {
			v.Grow(1)
			v.SetLen(i + 1)
			decode(r, v.Index(i))
		}
	case isMaybe(t):
		decodeMaybe(r, v)
	case t.Implements(reflect.TypeFor[handle]()) || t == reflect.TypeFor[Opaque]():
		r.Fail(r.Offset(), "only plain data can be read")
	default:
		decodeData(r, v)
	}
}

func decodeMaybe(r *wire.Reader, v reflect.Value) {
	if r.Null() {
		return
	}
	v.Field(1).SetBool(true)
	if payload := v.Field(0); !nullable(payload.Type()) {
		decode(r, payload)
	} else if r.Ctor(justCtor) == 0 {
		decodeTuple(r, v, 1)
		r.EndCtor()
	}
}

func decodeData(r *wire.Reader, v reflect.Value) {
	if reader, ok := collectionReaders.Load(v.Type()); ok {
		v.Set(reflect.ValueOf(reader.(func(*wire.Reader) any)(r)))
		return
	}
	s, err := schemaOf(v.Type())
	if err != nil {
		r.Fail(r.Offset(), err.Error())
		return
	}
	i, named := 0, s.names[0].Name != ""
	if named {
		i = r.Ctor(s.names)
	}
	if r.Failed() {
		return
	}
	if s.ctors == nil {
		v.SetInt(int64(i))
		return
	}
	c := s.ctors[i]
	value := reflect.New(c.typ).Elem()
	if c.fields != nil {
		for record := r.Record(c.fields); r.NextField(&record); {
			decode(r, value.Field(record.Index))
		}
	} else if s.names[i].HasFields {
		decodeTuple(r, value, value.NumField())
	}
	if named && s.names[i].HasFields {
		r.EndCtor()
	}
	v.Set(value)
}

// decodeTuple fills the first fields of the struct v.
func decodeTuple(r *wire.Reader, v reflect.Value, size int) {
	tuple := r.Tuple(size)
	for i := range size {
		if i > 0 {
			r.Comma(tuple)
		}
		decode(r, v.Field(i))
	}
	r.EndTuple(tuple)
}
