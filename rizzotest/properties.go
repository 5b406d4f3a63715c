package rizzotest

import (
	"cmp"
	"maps"
	"slices"
	"testing"
	"time"

	"rizzo2go/internal/property"
	"rizzo2go/internal/tool/test"
)

// Check tries the properties of the program at path with the zero Config.
func Check(t testing.TB, path string) {
	t.Helper()
	Config{}.Check(t, path)
}

// Prove proves the properties of the program at path with the zero Config.
func Prove(t testing.TB, path string) {
	t.Helper()
	Config{}.Prove(t, path)
}

// Check tries each property of the program at path on its saved counterexamples, and then on random events. It fails the test,
// with a short run and its timing diagram, if a property fails. It also does if one is untested, or if there is none.
func (c Config) Check(t testing.TB, path string) {
	t.Helper()
	c.properties(t, path, false)
}

// Prove is Check on every run, in place of random ones. It also fails the test if the search cannot cover them all. With Values,
// it is enough that it covers every run of those.
func (c Config) Prove(t testing.TB, path string) {
	t.Helper()
	c.properties(t, path, true)
}

func (c Config) properties(t testing.TB, path string, exhaustive bool) {
	t.Helper()
	program := c.load(t, path, false)
	opts := test.Options{Timeout: cmp.Or(c.Timeout, time.Minute), PropertyOptions: test.PropertyOptions{
		Only: c.Properties, Seed: c.Seed, Runs: c.Runs, Events: c.Events, Externs: c.Externs, Exhaustive: exhaustive, Memory: c.Memory,
	}}
	for _, input := range slices.Sorted(maps.Keys(c.Values)) {
		opts.Values = append(opts.Values, input+"="+c.Values[input])
	}
	found := property.Find(program)
	if len(found) == 0 {
		t.Fatalf("%s has no top-level value of the type Property", path)
	}
	for _, name := range c.Properties {
		if !slices.ContainsFunc(found, func(p *property.Property) bool { return p.Name == name }) {
			t.Fatalf("%s has no property named %s", path, name)
		}
	}
	for f := range test.Properties(t.Context(), program, opts) {
		if f.Outcome == property.Failed || f.Outcome == property.Untested || f.Outcome == property.Bounded && !f.AllOfGiven {
			t.Errorf("%s\n%s", f.Title, f.Detail)
		} else {
			t.Log(f.Title)
		}
	}
}
