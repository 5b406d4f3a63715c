package optimize

import (
	"fmt"
	"slices"
	"strings"
)

// Passes is a set of optimisations. None of them changes what a program computes.
type Passes uint

// The passes.
const (
	inline Passes = 1 << iota
	specialise
	cases
	fold
	shapes
	fuse
	loops
	inPlace
	recycle
	tidy
	reuseNodes
	lists

	None Passes = 0
	All         = lists<<1 - 1
)

// Names lists the passes, in the order of their bits.
func Names() []string {
	return []string{"inline", "specialise", "cases", "fold", "shapes", "fuse", "loops", "in-place", "recycle", "tidy", "reuse", "lists"}
}

// Named gives the passes with the given names; "all" stands for every one.
func Named(names ...string) (Passes, error) {
	set := None
	for _, name := range names {
		if i := slices.Index(Names(), name); i >= 0 {
			set |= 1 << i
		} else if name == "all" {
			set = All
		} else {
			return None, fmt.Errorf("there is no pass %q; the passes are %s", name, strings.Join(Names(), ", "))
		}
	}
	return set, nil
}
