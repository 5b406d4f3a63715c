package load

import (
	"fmt"
	"slices"
	"strings"
)

// label tells the user's modules apart by their routes, which the source alone decides. A module in the program's folder
// keeps its plain name, and no other gets that of a standard module, which later passes may recognise.
func (p *Program) label() {
	modules, shared := p.users[1:], map[string]int{p.Root.route: 1}
	for _, f := range modules {
		for _, ending := range endings(f.route) {
			shared[ending]++
		}
	}
	taken := map[string]int{}
	for _, f := range modules {
		f.Label = f.route
		all := endings(f.route)
		if i := slices.IndexFunc(all, func(ending string) bool { return shared[ending] == 1 && !IsStd(ending) }); i >= 0 {
			f.Label = all[i]
		}
		if taken[f.Label]++; taken[f.Label] > 1 { // going up from a link leads elsewhere than the route says
			f.Label = fmt.Sprint(f.Label, "#", taken[f.Label])
		}
	}
}

// endings gives "c", "b/c" and "a/b/c" for "a/b/c".
func endings(route string) (all []string) {
	elements := strings.Split(route, "/")
	for i := range slices.Backward(elements) {
		all = append(all, strings.Join(elements[i:], "/"))
	}
	return all
}
