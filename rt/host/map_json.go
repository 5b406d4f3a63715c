package host

import (
	"fmt"
	"reflect"
	"slices"
	"sync"

	"rizzo2go/rt/wire"
)

// A collection is a Map or a Set.
type collection interface{ encodeEntries(e *encoder) }

var collectionType = reflect.TypeFor[collection]()

// collectionReaders holds a func(*wire.Reader) any for each Map and Set type, since a nil Map has no method to call.
var collectionReaders sync.Map

// DescribeMap tells Unmarshal of a Map type.
func DescribeMap[K, V any]() {
	collectionReaders.Store(reflect.TypeFor[Map[K, V]](), func(r *wire.Reader) any { return readMap[K, V](r) })
}

// DescribeSet tells Unmarshal of a Set type.
func DescribeSet[A any]() {
	collectionReaders.Store(reflect.TypeFor[Set[A]](), func(r *wire.Reader) any { return SetOf(read[[]A](r)...) })
}

func keyForm(t reflect.Type) wire.KeyForm {
	switch t.Kind() {
	case reflect.String, reflect.Int32:
		return wire.TextKey
	case reflect.Float64:
		return wire.FloatKey
	}
	if s, err := schemaOf(t); err == nil && !slices.ContainsFunc(s.names, func(c wire.Ctor) bool { return c.HasFields }) {
		return wire.TextKey
	}
	return wire.JSONKey
}

func readMap[K, V any](r *wire.Reader) Map[K, V] {
	start := r.Offset()
	var all []entry[K, V]
	wire.ReadMap(r, keyForm(reflect.TypeFor[K]()), read[K], read[V], func(key K, value V) bool {
		all = append(all, entry[K, V]{key, value})
		return true
	})
	slices.SortFunc(all, func(a, b entry[K, V]) int { return compare(a.key, b.key) })
	for i := 1; i < len(all); i++ {
		if compare(all[i-1].key, all[i].key) == 0 {
			text, _ := Marshal(all[i].key) // it has just been read
			r.Fail(start, fmt.Sprintf("the key %s is given twice", wire.Excerpt(text)))
			break
		}
	}
	return mapOfEntries(all)
}

func (m *sortedMap[K, V]) encodeEntries(e *encoder) {
	e.write("{")
	form := keyForm(reflect.TypeFor[K]())
	for i := range m.keys {
		if i > 0 {
			e.write(",")
		}
		start := len(e.out)
		if e.value(reflect.ValueOf(&m.keys[i]).Elem()); e.bad != nil {
			return
		}
		e.out = wire.EndKey(e.out, start, form)
		e.value(reflect.ValueOf(&m.values[i]).Elem())
	}
	e.write("}")
}

func (s Set[A]) encodeEntries(e *encoder) { e.value(reflect.ValueOf(s.elements)) }

func (m *sortedMap[K, V]) MarshalJSON() ([]byte, error) { return Marshal(m) }

// MarshalJSON writes the set as the JSON Lines protocol does.
func (s Set[A]) MarshalJSON() ([]byte, error) { return Marshal(s) }

// UnmarshalJSON reads the set as the JSON Lines protocol does.
func (s *Set[A]) UnmarshalJSON(data []byte) error {
	var elements []A
	err := Unmarshal(data, &elements)
	if err == nil {
		*s = SetOf(elements...)
	}
	return err
}
