package test_test

import (
	"os"
	"strings"
	"testing"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/tool/test"
	"rizzo2go/typecheck"
)

// counters has 250,000 states and no timer.
const counters = `input a : Chan 1
input b : Chan 1
counter k = scanAwait (\n _ -> (n + 1) % 500) 0 (Signal.events k)
safe = Property.always (Signal.zipWith (\x y -> x + y < 999) (counter a) (counter b))`

// BenchmarkSearch times compiled proofs, without their builds.
func BenchmarkSearch(b *testing.B) {
	crossing, err := os.ReadFile("../../../examples/crossing.rizzo")
	if err != nil {
		b.Fatal(err)
	}
	// This has up to five timers at once, and so many zones.
	const zones = "\nbusy = Property.assuming lawful (Property.within (Time.seconds 21) (Signal.falling (either (\\t -> t != away))) " +
		"(Signal.merge [Signal.rising (is up), Signal.rising (either (\\t -> t != away))]))"
	for _, c := range []struct{ name, source, property string }{
		{"counters", counters, "safe"}, {"crossing", string(crossing), "safe"}, {"zones", strings.TrimSpace(string(crossing)) + zones, "busy"},
	} {
		b.Run(c.name, func(b *testing.B) {
			loaded := driver.Load("main.rizzo", typecheck.Config{ReadFile: func(string) ([]byte, error) { return []byte(c.source), nil }})
			if loaded.Program == nil {
				b.Fatal(diag.Text(loaded.Diagnostics))
			}
			var states, steps, seconds float64
			opts := test.Options{PropertyOptions: test.PropertyOptions{Exhaustive: true, Only: []string{c.property}}}
			for b.Loop() {
				for f := range test.Properties(b.Context(), loaded.Program, opts) {
					if !strings.HasPrefix(f.Summary, "holds in all") {
						b.Fatal(f.Title, "\n", f.Detail)
					}
					states, steps, seconds = states+float64(f.Search.States), steps+float64(f.Search.Steps), seconds+f.Search.Elapsed.Seconds()
				}
			}
			b.ReportMetric(seconds*1e9/float64(b.N), "ns/op")
			b.ReportMetric(states/float64(b.N), "states")
			b.ReportMetric(states/seconds, "states/s")
			b.ReportMetric(steps/seconds, "steps/s")
		})
	}
}
