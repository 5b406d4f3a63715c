package std_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"testing"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/optimize"
	"rizzo2go/typecheck"
)

// counts are what a compiled program reports at the end of its input.
type counts struct{ Steps, Visits, Signals, Timers int }

// An eventAt gives the ith event of a stream, and its time.
type eventAt func(i int) (ms int, line string)

// TestCost counts the live signals, timers and updates of compiled programs on the virtual clock.
func TestCost(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	t.Parallel()
	batch := driver.NewBatch(t.TempDir())
	for _, main := range []string{"debounce", "rate", "keyed", "reduce", "merge", "timed"} {
		add(t, batch, main, "testdata/cost/collections.rizzo", main, "")
	}
	add(t, batch, "busy", "../examples/sessions.rizzo", "busy", "\nbusy = Signal.distinct (map (\\m -> Map.size m > 0) sessions)\n")
	executable, err := batch.Build(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	run := func(t *testing.T, main string, n int, event eventAt) (c counts) {
		var events, messages bytes.Buffer
		for i := range n {
			ms, line := event(i)
			fmt.Fprintf(&events, "{\"time\":%d}\n%s\n", ms, line)
		}
		cmd := exec.CommandContext(t.Context(), executable, main, "--clock=virtual", "--stats")
		cmd.Stdin, cmd.Stderr = &events, &messages
		if err := cmd.Run(); err != nil || json.Unmarshal(messages.Bytes(), &c) != nil || c.Steps < n {
			t.Fatalf("%s: %v\n%s", main, err, &messages)
		}
		t.Logf("%s after %d events: %+v", main, n, c)
		return c
	}
	key := func(k int) string { return fmt.Sprintf(`{"chan":"keys","value":%d}`, k) }

	for _, c := range []struct {
		main            string
		event           eventAt
		signals, timers int
	}{
		// Bursts of 7 events, with a pause after each that lets the last one through.
		{"debounce", func(i int) (int, string) { return 3*i + i/7*20, key(i) }, 10, 1},
		{"rate", func(i int) (int, string) { return i / 3, key(i) }, 15, 1},
		// A new user every 72 s, who makes 4 requests. Every third logs out, and the rest expire, so at most 26 are there.
		{"busy", func(i int) (int, string) {
			action := "request"
			if i%12 == 7 {
				action = "logout"
			}
			return i * 18_000, fmt.Sprintf(`{"chan":"activities","value":{"user":"u%d","action":%q}}`, i/4, action)
		}, 26 * 20, 26},
	} {
		t.Run(c.main+" stays bounded", func(t *testing.T) {
			for _, n := range []int{1000, 1_000_000} {
				if got := run(t, c.main, n, c.event); got.Signals > c.signals || got.Timers > c.timers || got.Timers == 0 {
					t.Errorf("want at most %d signals, and 1 to %d timers", c.signals, c.timers)
				}
			}
		})
	}

	t.Run("windows and conditions stay bounded, and rest when idle", func(t *testing.T) {
		// Bursts of 50 events, some a year apart, from a time in 2023.
		const year = 365 * 24 * 3600 * 1000
		event := func(i int) (int, string) { return 1_700_000_000_000 + i + i/50*7 + i/1000*year, key(i / 20) }
		few, many := run(t, "timed", 950, event), run(t, "timed", 100_950, event)
		if many.Signals != few.Signals || many.Timers > 9 || many.Timers == 0 {
			t.Error("want the same number of signals, and at most one timer for each of the 9 functions")
		}
		idle := run(t, "timed", 1001, func(i int) (int, string) {
			if i == 1000 {
				return 1_700_000_000_000 + year, `{"chan":"nudge","value":null}`
			}
			return event(i)
		})
		if idle.Timers != 0 {
			t.Error("want no timer after a year without events")
		}
	})

	// A balanced tree of 10,000 has 14 levels. A keyed collection has none.
	for main, limit := range map[string]int{"keyed": 12, "reduce": 25, "merge": 25} {
		t.Run(main+" wakes few signals", func(t *testing.T) {
			const members = 10_000
			event := func(i int) (int, string) { return 0, key(i % members) }
			if visits := (run(t, main, 2*members, event).Visits - run(t, main, members, event).Visits) / members; visits > limit {
				t.Errorf("an event wakes %d signals, want at most %d", visits, limit)
			}
		})
	}
}

// add compiles a file, with more text at its end, under a name.
func add(t *testing.T, batch *driver.Batch, name, path, main, more string) {
	result := driver.Load(path, typecheck.Config{Main: main, ReadFile: func(path string) ([]byte, error) {
		source, err := os.ReadFile(path)
		return append(source, more...), err
	}})
	if result.Program == nil {
		t.Fatal(diag.Text(result.Diagnostics))
	}
	if err := batch.Add(name, result.Program, optimize.All); err != nil {
		t.Fatal(err)
	}
}
