package prim

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestABufferChangesNoPiece(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	parts := []string{"a", "bc", " ", " ", "\t", "\n", "\v", "\f", "\r", "\b", "\x0e", "\x00", "\x1f", "!", "\x7f", ",", ",,", "\u0085", "\u00a0", "é", "\u2003"}
	for i := range 5000 {
		var text strings.Builder
		for range random.IntN(1 + i%4*i%400) {
			text.WriteString(parts[random.IntN(len(parts)-i%2*4)])
		}
		buffer, separator := make([]string, 0, i%5), []string{"", ",", ",,", "a ", "é"}[random.IntN(5)]
		if got, want := WordsInto(buffer, text.String()), Words(text.String()); !slices.Equal(got, want) {
			t.Fatalf("the words of %q are %q, want %q", &text, got, want)
		}
		if got, want := SplitInto(buffer, separator, text.String()), Split(separator, text.String()); !slices.Equal(got, want) {
			t.Fatalf("%q split at %q is %q, want %q", &text, separator, got, want)
		}
	}
}
