package foreign

import (
	"strings"
	"testing"
	"unsafe"
)

func TestAnExternsResultHoldsNothingElse(t *testing.T) {
	piece := strings.Repeat("x", 1000)[:8]
	if kept := RepairString(piece); kept != piece || unsafe.StringData(kept) == unsafe.StringData(piece) {
		t.Errorf("%q is not a copy of %q", kept, piece)
	}
}

func TestABadByteIsFoundAnywhereInAString(t *testing.T) {
	for size := range 20 {
		var bad error
		if String(&bad, strings.Repeat("x", size)); bad != nil {
			t.Errorf("%d good bytes give %v", size, bad)
		}
		for at := range size {
			text := strings.Repeat("x", at) + "\x80" + strings.Repeat("x", size-at-1)
			bad = nil
			if String(&bad, text); bad == nil {
				t.Errorf("%q is accepted", text)
			}
		}
	}
}
