package rizzotest

import (
	"cmp"
	"errors"
	"testing"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/optimize"
	"rizzo2go/internal/tool/verify"
	"rizzo2go/typecheck"
)

// Verify checks the program at path with the zero Config.
func Verify(t testing.TB, path string) {
	t.Helper()
	Config{}.Verify(t, path)
}

// A Config says what to check. The zero Config is ready to use.
type Config struct {
	// Main is the entry point, by default "main".
	Main string
	// Seed chooses the events of the first run. Each further run takes the next seed.
	Seed uint64
	// Runs is how often the program is started afresh, by default 20.
	Runs int
	// Events is the number of events and moves of the clock in each run, by default 200.
	Events int
	// Externs gives the interpreter the Go functions that the program's externs name, under those same names:
	//
	//	map[string]any{"example.com/shop/price.Round": price.Round}
	//
	// They may take and return numbers, runes, strings, bools and slices of these. The common functions of math, strconv,
	// strings and unicode are there already.
	Externs map[string]any
}

// Verify fails the test if the program at path is refused, if the interpreter cannot run it, or if the two engines
// disagree. A disagreement comes with a short list of events that shows it.
func (c Config) Verify(t testing.TB, path string) {
	t.Helper()
	if c.Runs < 0 || c.Events < 0 {
		t.Fatal("rizzotest: Runs and Events cannot be negative")
	}
	result := driver.Load(path, typecheck.Config{Main: c.Main, Runnable: true})
	if result.Program == nil {
		t.Fatalf("\n%s", diag.Text(result.Diagnostics))
	}
	plan := verify.Plan{
		Seed:    c.Seed,
		Runs:    cmp.Or(c.Runs, verify.DefaultRuns),
		Events:  cmp.Or(c.Events, verify.DefaultEvents),
		Externs: c.Externs,
	}
	report, err := verify.Random(t.Context(), result.Program, optimize.All, plan)
	if refusals := (diag.Refusal{}); errors.As(err, &refusals) {
		t.Fatalf("\n%s", diag.Text(refusals))
	}
	if err != nil {
		t.Fatalf("%s: %v", path, err)
	}
	t.Logf("%s: %v", path, report)
}
