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
