package harness

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"runtime"

	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/state"
	"rizzo2go/rt/stream"
)

// The ways to run a program. The argument after Collecting is the JSON of a []Limit, that after Growing of a Cycle, and that
// after Saving of a Leg.
const (
	Collecting      = "collecting"
	NeverCollecting = "never collecting"
	Keyed           = "with --key and --time"
	Growing         = "for many events"
	Saving          = "with saves and restores"
)

// KeyedArgs are the flags of a Keyed run.
var KeyedArgs = []string{"--format=protocol", "--key=key", "--time=time", "--time-format=unix-ms", "--drain=9ms"}

// GaveUp ends the message of a run that never collects and has allocated much. Dead signals can multiply at each step.
const GaveUp = "too many dead signals"

// Live counts what an engine holds after a step.
type Live struct{ Signals, Timers int }

// A Limit is what the interpreter held after one step.
type Limit struct {
	Live
	Deadline int64 // that the step was for, or 0 for an event
}

// Main runs the program that its first argument names, in the way that its second does, and gives the exit status.
func Main(programs map[string]func() jsonl.Program, args []string) int {
	program := programs[args[0]]()
	host := jsonl.NewHost(program)
	watched := &watcher{Host: host}
	switch args[1] {
	case Keyed:
		return stream.Main(program, KeyedArgs)
	case Saving:
		return decode[Leg](args[2]).run(state.Engines(program))
	case Growing:
		if err := decode[Cycle](args[2]).Steady(host); err != nil {
			fmt.Fprintln(os.Stderr, err)
			return 1
		}
		return 0
	case NeverCollecting:
		host.NeverCollect()
		watched.afterStep = func() {
			var memory runtime.MemStats
			if runtime.ReadMemStats(&memory); memory.TotalAlloc > 3<<20 {
				panic(GaveUp)
			}
		}
	default:
		limits := decode[[]Limit](args[2])
		watched.afterStep = func() {
			// Compiled code may have dropped a timer that nothing can observe, and so have skipped its steps.
			for limits[0].Deadline != watched.fired && limits[0].Deadline != 0 {
				limits = limits[1:]
			}
			s, limit := host.Stats(), limits[0]
			if limits = limits[1:]; limit.Deadline != watched.fired || s.Signals > limit.Signals || s.Timers > limit.Timers {
				panic(fmt.Sprintf("a leak: step %d leaves %+v, and the interpreter %+v", s.Steps, Limit{Live{s.Signals, s.Timers}, watched.fired}, limit))
			}
		}
	}
	return jsonl.Serve(context.Background(), watched, jsonl.Options{Virtual: true}, os.Stdin, os.Stdout, os.Stderr)
}

func decode[T any](text string) (value T) {
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		panic(err)
	}
	return value
}

type watcher struct {
	*jsonl.Host
	afterStep func()
	fired     int64
}

func (w *watcher) Fire() error {
	w.fired, _ = w.Deadline()
	return w.Host.Fire()
}

func (w *watcher) Changed() bool {
	w.afterStep()
	w.fired = 0
	return w.Host.Changed()
}
