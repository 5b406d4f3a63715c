package examples_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/property"
	"rizzo2go/internal/tool/test"
	"rizzo2go/rizzotest"
	"rizzo2go/typecheck"
)

func TestProofs(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	t.Parallel()
	rizzotest.Prove(t, "crossing.rizzo")
	rizzotest.Prove(t, "breaker.rizzo")
	rizzotest.Check(t, "saga/order/order.rizzo")
}

// Each fault is one edit of an example, and a property that it breaks.
var faults = []struct{ program, description, old, new, property string }{
	{"breaker", "opens after four failures", "failures + 1 == 3", "failures + 1 == 4", "trips"},
	{"breaker", "a success does not reset the count", "next success = closedAfter 0", "next success = closedAfter failures", "tolerates"},
	{"breaker", "the pause has no cap", "min (2 * pause) (Time.minutes 1)", "2 * pause", "retries"},
	{"breaker", "the cap is 1 ms too long", "(2 * pause) (Time.minutes 1)", "(2 * pause) 60001", "retries"},
	{"breaker", "a good trial does not close it", "closedAfter 0\n    next failure = openFor", "trialAfter pause\n    next failure = openFor", "recovers"},
	{"crossing", "a train is missed while the barrier rises", "if head shut then flashing else up", "up", "safe"},
	{"crossing", "it falls again without flashing", "if head shut then flashing else up", "if head shut then falling else up", "warns"},
	{"crossing", "it takes 1,001 ms longer to rise", "Time.after 6000", "Time.after 7001", "safe"},
	{"crossing", "it takes 2 ms longer to rise", "Time.after 6000", "Time.after 6002", "reopens"},
	{"crossing", "it stays down if the train has gone", "if head shut then down else rising", "down", "reopens"},
	{"alerting", "70 degrees ends the alarm", "t >= 70.0 else", "t > 70.0 else", "alarms"},
	{"alerting", "heat hides silence", "if isSilent then", "if isSilent && not isHot then", "noticesSilence"},
	{"alerting", "offline 1 ms early", "Time.silent (Time.seconds 5)", "Time.silent 4999", "trustsReadings"},
	{"saga/order/order", "a declined order is shipped", "declined   = just rejected", "declined   = just (shipping (order \"\" 0) 0)", "paidFirst"},
	{"saga/order/order", "retries have no cap", "min (2 * patience n) (Time.minutes 5)", "2 * patience n", "persists"},
	{"thermostat", "it heats to 0.6 degrees above", "excess <= 0.5", "excess <= 0.6", "restsWhenWarm"},
	{"thermostat", "it starts at 0.6 degrees below", "excess < -0.5", "excess < -0.6", "heatsWhenCold"},
}

// TestPlantedFaults also keeps the table in the manual true. It searches on the interpreter, which saves a build for each.
func TestPlantedFaults(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	t.Parallel()
	page, _ := os.ReadFile("../docs/testing.md")
	for _, f := range faults {
		path := f.program + ".rizzo"
		source, err := os.ReadFile(path)
		if err != nil || !strings.Contains(string(source), f.old) {
			t.Fatalf("%s lacks %q: %v", path, f.old, err)
		}
		loaded := driver.Load(path, typecheck.Config{ReadFile: func(string) ([]byte, error) {
			return []byte(strings.Replace(string(source), f.old, f.new, 1)), nil
		}})
		if loaded.Program == nil {
			t.Fatal(diag.Text(loaded.Diagnostics))
		}
		row, found := fmt.Sprintf("| %s | %s | `%s` |", strings.Split(f.program, "/")[0], f.description, f.property), false
		for _, exhaustive := range []bool{false, true} {
			opts := test.PropertyOptions{Only: []string{f.property}, Exhaustive: exhaustive, Memory: 1 << 20}
			for finding := range test.Properties(t.Context(), loaded.Program, test.Options{Interp: true, PropertyOptions: opts}) {
				row, found = row+" "+cell(t, finding)+" |", found || finding.Outcome == property.Failed
			}
		}
		if !found || !strings.Contains(string(page), row) {
			t.Errorf("the fault must be found, and docs/testing.md must say\n%s", row)
		}
	}
}

func cell(t *testing.T, f test.Finding) string {
	switch {
	case f.Summary == "":
		t.Fatal(f.Title, "\n", f.Detail)
	case f.Outcome == property.Untested:
		return "untested"
	case f.Outcome != property.Failed:
		return "missed"
	case !f.HasRun:
		return "unreachable"
	}
	return fmt.Sprintf("%d + %d", f.Events, f.Steps-f.Events)
}
