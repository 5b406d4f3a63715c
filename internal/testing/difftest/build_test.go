package difftest

import (
	"encoding/json"
	"fmt"
	"os"
	"runtime"
	"strings"
	"sync"
	"testing"

	"rizzo2go/internal/driver"
	"rizzo2go/internal/optimize"
	"rizzo2go/internal/testing/difftest/harness"
	"rizzo2go/internal/tool/verify"
)

// A trial is one build of a sample, and how it came out.
type trial struct {
	*sample
	setting

	executable string
	pkg, name  string // in the executable
	failure    error
	gaveUp     bool // without collection, it agreed until dead signals overwhelmed it
}

// A setting is a way to build.
type setting struct {
	passes      optimize.Passes
	goOptimised bool
}

func (s setting) String() string {
	if s.goOptimised {
		return flagFor(s.passes) + " and Go's optimiser"
	}
	return flagFor(s.passes)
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

func (w workshop) must(err error) {
	w.Helper()
	if err != nil {
		w.Fatal(err)
	}
}

// try builds the trials together and runs them. Their executable lasts until done is called.
func (w workshop) try(trials []*trial) (done func()) {
	dir, err := os.MkdirTemp("", "difftest-")
	w.must(err)
	done = func() { os.RemoveAll(dir) }
	w.Cleanup(done)
	batch := driver.NewBatch(dir)
	each(trials, func(i int, t *trial) {
		t.name = fmt.Sprint("P", i)
		t.failure = batch.Add(t.name, t.checked, t.passes)
	})
	executable := w.newToolchain(batch, dir).build(trials)
	each(trials, func(_ int, t *trial) {
		if t.failure == nil {
			t.executable = executable
			t.failure = w.run(t, t.sample)
		}
	})
	return done
}

// A check is one run of a build, and what it must print.
type check struct {
	mode     string
	argument any
	events   []string
	want     []byte
}

// run makes the checks of s on t's build.
func (w workshop) run(t *trial, s *sample) error {
	for _, c := range s.checks {
		argument, _ := json.Marshal(c.argument) // it is plain data
		d, err := verify.Compare(w.Context(), c.want, c.events, t.executable, t.name, c.mode, string(argument))
		if err != nil {
			w.Error(err)
		}
		switch {
		case d == nil:
		case strings.HasSuffix(d.Message, harness.GaveUp) && strings.HasPrefix(d.Compiled, "(exit status"):
			t.gaveUp = true
		case c.mode == harness.Growing:
			return fmt.Errorf("%s: %s", c.mode, d.Message)
		default:
			if c.mode != harness.Keyed {
				d.Events = nil // the sample has them
			}
			return fmt.Errorf("%s: %w", c.mode, d)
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
