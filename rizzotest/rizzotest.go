package rizzotest

import (
	"cmp"
	"errors"
	"testing"
	"time"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/ir/typed"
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
	// Runs is how often the program is started afresh, by default 20 for Verify and 100 for Check.
	Runs int
	// Events is the number of events and moves of the clock in each run, by default 200 for Verify and 100 for Check.
	Events int
	// Externs gives the interpreter the Go functions that the program's externs name, under those same names:
	//
	//	map[string]any{"example.com/shop/price.Round": price.Round}
	//
	// They may take and return numbers, runes, strings, bools and slices of these. The common functions of math, strconv,
	// strings and unicode are there already.
	Externs map[string]any

	// The rest are for Check and Prove.

	// Properties names those to test, by default all.
	Properties []string
	// Values has the only values to send on some inputs, as a JSON array under the name of each.
	Values map[string]string
	// Timeout limits the time for each property, by default to a minute.
	Timeout time.Duration
	// Memory limits the bytes that the states of a search take, by default to 1 GiB.
	Memory int64
}

// load logs the program's warnings, and ends the test if it has errors.
func (c Config) load(t testing.TB, path string, runnable bool) *typed.Program {
	t.Helper()
	if c.Runs < 0 || c.Events < 0 || c.Timeout < 0 || c.Memory < 0 {
		t.Fatal("rizzotest: Runs, Events, Timeout and Memory cannot be negative")
	}
	result := driver.Load(path, typecheck.Config{Main: c.Main, Runnable: runnable})
	if result.Program == nil {
		t.Fatalf("\n%s", diag.Text(result.Diagnostics))
	}
	if len(result.Diagnostics) > 0 {
		t.Logf("\n%s", diag.Text(result.Diagnostics))
	}
	return result.Program
}

// Verify fails the test if the program at path is refused, if the interpreter cannot run it, or if the two engines
// disagree. A disagreement comes with a short list of events that shows it.
func (c Config) Verify(t testing.TB, path string) {
	t.Helper()
	program := c.load(t, path, true)
	plan := verify.Plan{
		Seed:    c.Seed,
		Runs:    cmp.Or(c.Runs, verify.DefaultRuns),
		Events:  cmp.Or(c.Events, verify.DefaultEvents),
		Externs: c.Externs,
	}
	report, err := verify.Random(t.Context(), program, optimize.All, plan)
	if refusals := (diag.Refusal{}); errors.As(err, &refusals) {
		t.Fatalf("\n%s", diag.Text(refusals))
	}
	if err != nil {
		t.Fatalf("%s: %v", path, err)
	}
	t.Logf("%s: %v", path, report)
}
