package shape

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A Side is one implementation of a shape.
type Side string

// The sides.
const (
	Rizzo    Side = "rizzo2go"
	Saving   Side = "gen --state"
	Restored Side = "restored"
	Alien    Side = "alien-signals"
	Hand     Side = "hand-written"
	Ro       Side = "samber/ro"
	Interp   Side = "interpreter"
)

// Slow reports whether the side may be too slow to be fed as many events as the compiled program.
func (s Side) Slow() bool { return s == Ro || s == Interp }

// A Shape is a program at one size.
type Shape struct {
	Name   string
	Family string // the Rizzo file, without its extension
	Entry  string
	Size   int    // the length of a chain, the width of a fan, the number of keys
	Idle   int    // live signals that no event reaches
	Fill   int    // events that it takes to reach its full size
	Tenth  string // the shape that is a tenth of this one, if there is one
	Peers  []Side // at least one is not slow
}

// All lists the shapes, with those of one family together.
func All() []Shape {
	var (
		fixed    = []Side{Alien, Ro, Interp}
		changing = []Side{Alien, Interp}
		plain    = []Side{Hand, Interp}
	)
	shapes := []Shape{
		{Name: "chain", Family: "chain", Entry: "main", Size: 100, Peers: fixed},
		{Name: "chain-x10", Family: "chain", Entry: "large", Size: 1000, Tenth: "chain", Peers: fixed},
		{Name: "fan", Family: "fan", Entry: "main", Size: 1000, Peers: fixed},
		{Name: "fan-x10", Family: "fan", Entry: "large", Size: 10_000, Tenth: "fan", Peers: fixed},
		{Name: "diamond", Family: "diamond", Entry: "main", Size: 30, Peers: fixed},
		{Name: "diamond-x10", Family: "diamond", Entry: "large", Size: 300, Tenth: "diamond", Peers: fixed},
		{Name: "sparse-1k", Family: "sparse", Entry: "small", Size: 10, Idle: 1000, Peers: fixed},
		{Name: "sparse", Family: "sparse", Entry: "main", Size: 10, Idle: 10_000, Peers: fixed},
		{Name: "sparse-100k", Family: "sparse", Entry: "large", Size: 10, Idle: 100_000, Tenth: "sparse", Peers: fixed},
		{Name: "churn", Family: "churn", Entry: "main", Size: 10, Peers: changing},
		{Name: "churn-x10", Family: "churn", Entry: "large", Size: 100, Tenth: "churn", Peers: changing},
		{Name: "churn-idle", Family: "churn", Entry: "crowded", Size: 10, Idle: 100_000, Peers: changing},
		{Name: "linger", Family: "linger", Entry: "main", Size: 10, Peers: changing},
		{Name: "linger-x10", Family: "linger", Entry: "large", Size: 100, Tenth: "linger", Peers: changing},
		{Name: "pipeline", Family: "pipeline", Entry: "main", Size: 1, Peers: []Side{Alien, Hand, Ro, Interp}},
		{Name: "pipeline-x10", Family: "pipeline", Entry: "large", Size: 10, Tenth: "pipeline", Peers: fixed},
		{Name: "alerting", Family: "alerting", Entry: "main", Size: 1, Peers: plain},
		{Name: "debounce", Family: "debounce", Entry: "main", Size: 1, Peers: plain},
		{Name: "debounce-x10", Family: "debounce", Entry: "large", Size: 10, Tenth: "debounce", Peers: plain},
		// Each step of the interpreter visits every signal, so it would take many minutes to fill the larger collections.
		{Name: "keyed-100", Family: "keyed", Entry: "small", Size: 100, Fill: 100, Peers: plain},
		{Name: "keyed", Family: "keyed", Entry: "main", Size: 10_000, Fill: 10_000, Peers: []Side{Hand}},
		{Name: "keyed-x10", Family: "keyed", Entry: "large", Size: 100_000, Fill: 100_000, Tenth: "keyed", Peers: []Side{Hand}},
		{Name: "members", Family: "members", Entry: "main", Size: 10_000, Fill: 100_000, Peers: []Side{Hand}},
		{Name: "sensors", Family: "sensors", Entry: "main", Size: 10_000, Fill: 100_000, Peers: []Side{Hand}},
		{Name: "ledger", Family: "ledger", Entry: "main", Size: 10_000, Fill: 100_000, Peers: []Side{Hand}},
		{Name: "visits", Family: "visits", Entry: "main", Size: 10_000, Fill: 100_000, Peers: []Side{Hand}},
		{Name: "window", Family: "window", Entry: "main", Size: 1000, Fill: 1000, Peers: []Side{Hand}},
		{Name: "sliding", Family: "window", Entry: "sliding", Size: 1000, Fill: 1000, Peers: []Side{Hand}},
		{Name: "logline", Family: "logline", Entry: "main", Size: 1000, Peers: []Side{Hand}},
		{Name: "layers", Family: "layers", Entry: "main", Size: 20, Peers: plain},
		{Name: "layers-x10", Family: "layers", Entry: "large", Size: 200, Tenth: "layers", Peers: plain},
		{Name: "rows", Family: "rows", Entry: "main", Size: 10_000, Peers: fixed},
		{Name: "rows-x10", Family: "rows", Entry: "large", Size: 100_000, Tenth: "rows", Peers: []Side{Alien, Ro}},
	}
	for i, s := range shapes {
		if slices.Contains([]string{"chain", "diamond", "churn", "pipeline-x10", "debounce", "debounce-x10", "keyed", "window", "layers"}, s.Name) {
			shapes[i].Peers = append(slices.Clip(s.Peers), Saving, Restored)
		}
	}
	return shapes
}

// Named finds a shape.
func Named(name string) (Shape, error) {
	var names []string
	for _, s := range All() {
		if s.Name == name {
			return s, nil
		}
		names = append(names, s.Name)
	}
	return Shape{}, fmt.Errorf("there is no shape %q; the shapes are %s", name, strings.Join(names, ", "))
}

// Sides gives the compiled program and then its peers.
func (s Shape) Sides() []Side { return slices.Concat([]Side{Rizzo}, s.Peers) }

// Source gives the path of the Rizzo file in the checkout at root.
func (s Shape) Source(root string) string {
	if s.Family == "alerting" {
		return filepath.Join(root, "examples", "alerting.rizzo")
	}
	return filepath.Join(root, "testdata", "bench", s.Family+".rizzo")
}

// Root finds the checkout that holds the working directory.
func Root() (string, error) {
	start, err := os.Getwd()
	if err != nil {
		return "", err
	}
	for dir := start; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "bench", "alien", "package.json")); err == nil {
			return dir, nil
		}
	}
	return "", fmt.Errorf("%s is not inside a checkout of rizzo2go", start)
}
