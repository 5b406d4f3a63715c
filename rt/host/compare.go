package host

import (
	"bytes"
	"cmp"
	"reflect"
)

// compare orders two values of an exported type as the keys of a Rizzo Map are ordered.
func compare[A any](a, b A) int {
	switch a := any(a).(type) {
	case string:
		return cmp.Compare(a, any(b).(string))
	case int64:
		return cmp.Compare(a, any(b).(int64))
	}
	x, y := a, b // only these escape
	return compareValues(reflect.ValueOf(&x).Elem(), reflect.ValueOf(&y).Elem())
}

func compareValues(a, b reflect.Value) int {
	switch t := a.Type(); {
	case a.CanInt():
		return cmp.Compare(a.Int(), b.Int())
	case a.CanFloat():
		return cmp.Compare(a.Float(), b.Float())
	case t.Kind() == reflect.String:
		return cmp.Compare(a.String(), b.String())
	case t.Kind() == reflect.Bool:
		return cmp.Compare(rank(a.Bool()), rank(b.Bool()))
	case t.Kind() == reflect.Slice:
		return cmp.Or(compareParts(min(a.Len(), b.Len()), a.Index, b.Index), cmp.Compare(a.Len(), b.Len()))
	case t.Implements(collectionType): // Rizzo has no order for these, so any will do
		var x, y encoder
		x.value(a)
		y.value(b)
		return bytes.Compare(x.out, y.out)
	case t.Kind() == reflect.Interface:
		if i, j := constructorIndex(a), constructorIndex(b); i != j || i < 0 {
			return cmp.Compare(i, j)
		}
		return compareValues(a.Elem(), b.Elem())
	case isMaybe(t) && (!a.Field(1).Bool() || !b.Field(1).Bool()):
		return compareValues(a.Field(1), b.Field(1))
	case t.Kind() == reflect.Struct:
		return compareParts(a.NumField(), a.Field, b.Field)
	}
	return 0
}

func compareParts(n int, a, b func(int) reflect.Value) int {
	for i := range n {
		if order := compareValues(a(i), b(i)); order != 0 {
			return order
		}
	}
	return 0
}

func rank(truth bool) int {
	if truth {
		return 1
	}
	return 0
}

// constructorIndex gives the place of an interface's variant in its type's declaration, or -1 if it holds none.
func constructorIndex(v reflect.Value) int {
	if s, err := schemaOf(v.Type()); err == nil && !v.IsNil() {
		for i, c := range s.ctors {
			if c.typ == v.Elem().Type() {
				return i
			}
		}
	}
	return -1
}
