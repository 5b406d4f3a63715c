package diag

import (
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Suggest gives the candidate that name is most likely a misspelling of, if one is close enough to be worth offering.
// The answer does not depend on the order of the candidates.
func Suggest(name string, candidates []string) (best string, ok bool) {
	const longest = 100 // the distance takes quadratic time
	lower := []rune(strings.ToLower(name))
	if len(lower) > longest {
		return "", false
	}
	least := min(len(lower)/3, 3)
	for _, c := range candidates {
		other := []rune(strings.ToLower(c))
		if c == name || len(other) > len(lower)+least || len(other) < len(lower)-least {
			continue
		}
		distance := 1
		if !swapped(lower, other) {
			distance = levenshtein.ComputeDistance(string(lower), string(other))
		}
		if distance < least || distance == least && (!ok || c < best) {
			best, least, ok = c, distance, true
		}
	}
	return best, ok
}

// swapped reports whether a and b differ only in the order of two neighbours, which is one slip but two edits.
func swapped(a, b []rune) bool {
	if len(a) != len(b) {
		return false
	}
	for i := range len(a) - 1 {
		if a[i] != b[i] {
			return a[i] == b[i+1] && a[i+1] == b[i] && slices.Equal(a[i+2:], b[i+2:])
		}
	}
	return false
}
