package difftest

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"testing"

	"rizzo2go/internal/driver"
	"rizzo2go/internal/optimize"
	"rizzo2go/internal/tool/verify"
)

// A trial is one build of a sample, and how it came out.
type trial struct {
	*sample
	passes optimize.Passes

	executable, name string
	failure          error
	gaveUp           bool // without collection, it agreed until dead signals overwhelmed it
}

// A stage is how far a trial got. Shrinking keeps to one, so that it does not slide from one fault to another.
type stage int

const (
	passed stage = iota
	differed
	notBuilt
)

func (t *trial) stage() stage {
	switch {
	case t.failure == nil:
		return passed
	case t.executable == "":
		return notBuilt
	}
	return differed
}

// A workshop builds and runs trials.
type workshop struct {
	*testing.T
	// tamper, if not nil, changes the module in a folder just before it is built.
	tamper func(dir string)
}

// try builds the trials together and runs them. Their executable lasts until done is called.
func (w workshop) try(trials []*trial) (done func()) {
	dir, err := os.MkdirTemp("", "difftest-")
	if err != nil {
		w.Fatal(err)
	}
	done = func() { os.RemoveAll(dir) }
	w.Cleanup(done)
	batch := driver.NewBatch(dir)
	each(trials, func(i int, t *trial) {
		t.name = fmt.Sprint("p", i)
		t.failure = batch.Add(t.name, t.checked, t.passes)
	})
	executable := filepath.Join(dir, "programs.exe")
	for !w.build(batch, dir, executable, trials) {
	}
	each(trials, func(_ int, t *trial) {
		if t.failure == nil {
			t.executable = executable
			t.failure = w.run(t, t.sample)
		}
	})
	return done
}

var packageErrors = regexp.MustCompile(`(?m)^# rizzo2go/batch/(\w+)\n((?:[^#].*\n)+)`)

// build links the trials that have not failed yet. If Go refuses some, it fails those and reports false.
func (w workshop) build(batch *driver.Batch, dir, executable string, trials []*trial) bool {
	var imports, table strings.Builder
	for _, t := range trials {
		if t.failure == nil {
			fmt.Fprintf(&imports, "\t%q\n", "rizzo2go/batch/"+t.name)
			fmt.Fprintf(&table, "\t%q: %[1]s.Program,\n", t.name)
		}
	}
	batch.AddFile("batch/main.go", fmt.Appendf(nil, mainSource, &imports, &table))
	// Go's own optimiser is not under test, and takes much of the time.
	cmd, err := batch.Go(w.Context(), "build", "-gcflags=rizzo2go/batch/...=-N -l -dwarf=false", "-o", executable, "./batch")
	if err != nil {
		w.Fatal(err)
	}
	if w.tamper != nil {
		w.tamper(dir)
	}
	cmd.Env = append(cmd.Env, "GOGC=400")
	output, err := cmd.CombinedOutput()
	if err == nil {
		return true
	}
	refused := packageErrors.FindAllSubmatch(output, -1)
	if len(refused) == 0 {
		w.Fatalf("go build: %v\n%s", err, output)
	}
	for _, m := range refused {
		for _, t := range trials {
			if t.name == string(m[1]) {
				t.failure = errors.New("Go refuses the generated code:\n" + string(m[2]))
			}
		}
	}
	return false
}

// mainSource takes a program's name, "collecting" or "never collecting", and the most signals and timers that collection
// may leave. Dead signals can multiply at each step, so a run that keeps them gives up once it has allocated much.
const mainSource = `package main

import (
	"context"
	"os"
	"runtime"
	"strconv"

	"rizzo2go/rt/jsonl"
%s)

var programs = map[string]func() jsonl.Program{
%s}

type hoarder struct{ *jsonl.Host }

func (h hoarder) Changed() bool {
	var memory runtime.MemStats
	if runtime.ReadMemStats(&memory); memory.TotalAlloc > 3<<20 {
		panic("` + gaveUp + `")
	}
	return h.Host.Changed()
}

func main() {
	host := jsonl.NewHost(programs[os.Args[1]]())
	var engine jsonl.Engine = host
	if os.Args[2] == "never collecting" {
		host.NeverCollect()
		engine = hoarder{host}
	}
	status := jsonl.Serve(context.Background(), engine, jsonl.Options{Virtual: true}, os.Stdin, os.Stdout, os.Stderr)
	signals, _ := strconv.Atoi(os.Args[3])
	timers, _ := strconv.Atoi(os.Args[4])
	if live := host.Stats(); os.Args[2] == "collecting" && (live.Signals > signals || live.Timers > timers) {
		println("a leak:", live.Signals, "signals and", live.Timers, "timers are live, and at most", signals, "and", timers, "should be")
		status = 3
	}
	os.Exit(status)
}
`

const gaveUp = "too many dead signals"

// run compares t's build with the interpreter on the events of s, with collection and without.
func (w workshop) run(t *trial, s *sample) error {
	// Compiled code follows each output with one signal of its own, where the interpreter reads the output itself.
	live := s.want.Stats.Signals + len(s.checked.Outputs)
	signals, timers := strconv.Itoa(live), strconv.Itoa(s.want.Stats.Timers)
	for _, mode := range []string{"collecting", "never collecting"} {
		d, err := verify.Compare(w.Context(), s.want.Output, s.events, t.executable, t.name, mode, signals, timers)
		if err != nil {
			w.Error(err)
		}
		switch {
		case d == nil:
		case strings.HasSuffix(d.Message, gaveUp) && strings.HasPrefix(d.Compiled, "(exit status"):
			t.gaveUp = true
		default:
			d.Events = nil // the sample has them
			return fmt.Errorf("%s: %w", mode, d)
		}
	}
	return nil
}

func each[T any](items []T, f func(int, T)) {
	var wg sync.WaitGroup
	slots := make(chan struct{}, runtime.GOMAXPROCS(0))
	for i, item := range items {
		slots <- struct{}{}
		wg.Go(func() {
			f(i, item)
			<-slots
		})
	}
	wg.Wait()
}
