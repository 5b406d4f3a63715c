package driver_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"rizzo2go/internal/driver"
	"rizzo2go/internal/hosted"
	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/optimize"
	"rizzo2go/rt"
	"rizzo2go/rt/stream"
)

// An engine runs one program on some events, and gives what it printed and its messages.
type engine func(events string, args ...string) (out, messages string)

func interpreted(t *testing.T, p *typed.Program) engine {
	return func(events string, args ...string) (string, string) {
		call, err := stream.Parse(args)
		if err != nil {
			t.Fatal(err)
		}
		runs, err := hosted.New(p, interp.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var out, messages bytes.Buffer
		if status := runs.Serve(t.Context(), call, strings.NewReader(events), &out, &messages); status != 0 {
			t.Fatalf("status %d: %s", status, &messages)
		}
		return out.String(), messages.String()
	}
}

// enginesOf gives the interpreter and a build at each setting, for each of the programs.
func enginesOf(t *testing.T, settings map[string]optimize.Passes, programs ...*typed.Program) []map[string]engine {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	var executable string
	batch, engines := driver.NewBatch(t.TempDir()), make([]map[string]engine, len(programs))
	for i, p := range programs {
		engines[i] = map[string]engine{"interpreted": interpreted(t, p)}
		for setting, passes := range settings {
			name := fmt.Sprint(setting, i)
			if err := batch.Add(name, p, passes); err != nil {
				t.Fatal(err)
			}
			engines[i][setting] = func(events string, args ...string) (string, string) {
				var out, messages bytes.Buffer
				cmd := exec.CommandContext(t.Context(), executable, append([]string{name}, args...)...)
				cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(events), &out, &messages
				if err := cmd.Run(); err != nil {
					t.Fatalf("%s: %v: %s", name, err, &messages)
				}
				return out.String(), messages.String()
			}
		}
	}
	executable, err := batch.Build(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return engines
}

func holdingCase(t *testing.T, name string) string {
	source, err := os.ReadFile("../../testdata/holding/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(source)
}

func ticks(n int) string { return strings.Repeat(`{"chan":"tick","value":2}`+"\n", n) }

func TestClosuresHoldOnlyWhatTheyUse(t *testing.T) {
	t.Parallel()
	source := holdingCase(t, "unused.rizzo")
	// A call may panic where there is an extern, so only a total program can skip one.
	total := strings.Replace(source, `(\m -> old m)`, "(old n)", 1)
	withExtern := strings.Replace(source, "main = (", "extern up : String -> String = \"strings.ToUpper\"\nmain = (up \"a\", ", 1)
	settings := map[string]optimize.Passes{"optimised": optimize.All, "plain": optimize.None}
	programs := []*typed.Program{load(t, "total", map[string]string{"main.rizzo": total}), load(t, "extern", map[string]string{"main.rizzo": withExtern})}
	for i, engines := range enginesOf(t, settings, programs...) {
		live := func(engine string, events int) (out string, stats rt.Stats) {
			out, messages := engines[engine](ticks(events), "--clock=virtual", "--stats")
			if err := json.Unmarshal([]byte(messages), &stats); err != nil {
				t.Fatal(err)
			}
			return out, stats
		}
		_, most := live("interpreted", 3)
		want, _ := live("interpreted", 30)
		if most.Timers != 2 {
			t.Errorf("program %d: the interpreter has %d timers, want the 2 of Time.after", i, most.Timers)
		}
		for name := range engines {
			out, got := live(name, 30)
			if out != want {
				t.Errorf("program %d, %s: it prints\n%swant\n%s", i, name, out, want)
			}
			if got.Signals > most.Signals || got.Timers > most.Timers {
				t.Errorf("program %d, %s: %+v after 30 events, but the interpreter has %+v after 3", i, name, got, most)
			}
		}
	}
}

func TestStatsNameTheLinesThatMadeSignals(t *testing.T) {
	t.Parallel()
	program := load(t, "sessions", map[string]string{
		"main.rizzo": holdingCase(t, "sessions.rizzo"), "lib/Session.rizzo": "idle n =\n  0 :: mkSig (Time.every 1000)\n",
	})
	settings := map[string]optimize.Passes{"optimised": optimize.All, "plain": optimize.None}
	// The lines are those of Session.idle, scanAwait, debounce, sessions and the output. Fusion leaves one signal of each
	// pipeline, and the host follows an output with a signal of its own.
	signals := map[string][]int{"interpreted": {5, 9, 3, 2, 2}, "plain": {5, 9, 3, 2, 2}, "optimised": {5, 5, 1, 1, 1}}
	timers, lines := []int{5, 0, 1, 0, 0}, []string{"Session.rizzo:2", "main.rizzo:9", "main.rizzo:15", "main.rizzo:12", "main.rizzo:18"}
	for name, run := range enginesOf(t, settings, program)[0] {
		_, plain := run(ticks(5), "--clock=virtual", "--stats")
		_, single := run(ticks(5), "--clock=virtual", "--stats=lines")
		_, keyed := run("k,t,tick\n"+strings.Repeat("a,1,2\nb,1,2\n", 5), "--key=k", "--time=t", "--time-format=unix", "--stats=lines", "-")
		if !strings.HasPrefix(single, plain) || strings.Count(plain, "\n") != 1 {
			t.Errorf("%s: --stats prints\n%sand --stats=lines\n%s", name, plain, single)
		}
		for instances, got := range map[int]string{1: single, 2: keyed} {
			var want strings.Builder
			for i, line := range lines {
				fmt.Fprintf(&want, "%s: %d signals, %d timers\n", line, instances*signals[name][i], instances*timers[i])
			}
			_, got, _ = strings.Cut(got, "\n")
			if want := strings.NewReplacer(" 1 signals", " 1 signal", " 1 timers", " 1 timer").Replace(want.String()); got != want {
				t.Errorf("%s, %d instances: got\n%swant\n%s", name, instances, got, want)
			}
		}
	}
}
