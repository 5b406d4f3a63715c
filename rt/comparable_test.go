package rt

import (
	"reflect"
	"testing"
)

// Hosts may compare these with ==, and use them as keys.
func TestExportedStructsAreComparable(t *testing.T) {
	for _, v := range []any{Source{}, Edge{}, Clock{}, Node{}, Sig[int]{}, Chan[int]{}, Stats{}} {
		if !reflect.TypeOf(v).Comparable() {
			t.Errorf("%T cannot be compared", v)
		}
	}
}
