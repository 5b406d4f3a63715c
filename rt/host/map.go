package host

import (
	"iter"
	"maps"
	"slices"
)

// A Map is an immutable copy of a Rizzo Map, in the order of its keys. A nil Map can be sent, as the empty one.
type Map[K, V any] interface {
	// Get gives the value of a key, in logarithmic time.
	Get(key K) (V, bool)
	// Len counts the entries.
	Len() int
	// All yields the entries in order.
	All() iter.Seq2[K, V]

	collection
}

type sortedMap[K, V any] struct {
	keys   []K
	values []V
}

// MapOf copies a Go map.
func MapOf[K comparable, V any](entries map[K]V) Map[K, V] { return CollectMap(maps.All(entries)) }

// CollectMap makes a Map of entries in any order. The last with a key wins.
func CollectMap[K, V any](entries iter.Seq2[K, V]) Map[K, V] {
	var all []entry[K, V]
	for key, value := range entries {
		all = append(all, entry[K, V]{key, value})
	}
	slices.Reverse(all)
	slices.SortStableFunc(all, func(a, b entry[K, V]) int { return compare(a.key, b.key) })
	return mapOfEntries(slices.CompactFunc(all, func(a, b entry[K, V]) bool { return compare(a.key, b.key) == 0 }))
}

func mapOfEntries[K, V any](all []entry[K, V]) Map[K, V] {
	keys, values := make([]K, len(all)), make([]V, len(all))
	for i, e := range all {
		keys[i], values[i] = e.key, e.value
	}
	return SortedMap(keys, values)
}

// SortedMap makes a Map of keys that are in order and all different. It keeps the slices.
func SortedMap[K, V any](keys []K, values []V) Map[K, V] { return &sortedMap[K, V]{keys, values} }

// Entries is m.All for a Map that may be nil.
func Entries[K, V any](m Map[K, V]) iter.Seq2[K, V] {
	if m == nil {
		m = new(sortedMap[K, V])
	}
	return m.All()
}

func (m *sortedMap[K, V]) Get(key K) (value V, ok bool) {
	i, ok := slices.BinarySearchFunc(m.keys, key, compare)
	if ok {
		value = m.values[i]
	}
	return value, ok
}

func (m *sortedMap[K, V]) Len() int { return len(m.keys) }

func (m *sortedMap[K, V]) All() iter.Seq2[K, V] {
	return func(yield func(K, V) bool) {
		for i, key := range m.keys {
			if !yield(key, m.values[i]) {
				return
			}
		}
	}
}

// A Set is an immutable copy of a Rizzo Set, in order. The zero value is empty.
type Set[A any] struct{ elements []A }

// SetOf makes a Set of elements in any order.
func SetOf[A any](elements ...A) Set[A] {
	sorted := slices.SortedFunc(slices.Values(elements), compare)
	return Set[A]{slices.CompactFunc(sorted, func(a, b A) bool { return compare(a, b) == 0 })}
}

// SortedSet makes a Set of elements that are in order and all different. It keeps the slice.
func SortedSet[A any](elements []A) Set[A] { return Set[A]{elements} }

// Has reports whether the element is in the set, in logarithmic time.
func (s Set[A]) Has(element A) bool {
	_, found := slices.BinarySearchFunc(s.elements, element, compare)
	return found
}

// Len counts the elements.
func (s Set[A]) Len() int { return len(s.elements) }

// All yields the elements in order.
func (s Set[A]) All() iter.Seq[A] { return slices.Values(s.elements) }
