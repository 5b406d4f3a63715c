package measure

import (
	"errors"
	"log"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"rizzo2go/bench/internal/remote"
	"rizzo2go/bench/internal/shape"
	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/typecheck"
)

var lab *Lab

func TestMain(m *testing.M) {
	root, err := shape.Root()
	if err != nil {
		log.Fatal(err)
	}
	lab, err = Open(root, Effort{Rounds: 2, WarmUp: 2 * time.Millisecond, Sample: time.Millisecond, Steps: 10, Lines: 2000, Events: 1000})
	if err != nil {
		log.Fatal(err)
	}
	defer lab.Close()
	m.Run()
}

func named(t *testing.T, name string) shape.Shape {
	t.Helper()
	s, err := shape.Named(name)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// valuesOf gives a side's value after each batch of events.
func valuesOf(t *testing.T, s shape.Shape, side shape.Side, batches []int) (values [][]byte) {
	t.Helper()
	p, err := lab.start(s, side)
	if err != nil {
		t.Fatal(err)
	}
	defer p.Close()
	for _, n := range batches {
		if _, err := p.Ask(remote.Run, n); err != nil {
			t.Fatal(err)
		}
		reply, err := p.Ask(remote.Value, 0)
		if err != nil {
			t.Fatal(err)
		}
		values = append(values, reply.Value)
	}
	return values
}

func TestSidesAgree(t *testing.T) {
	_, noAlien := AlienVersion(lab.root)
	if noAlien != nil && os.Getenv("CI") == "true" {
		t.Fatal(noAlien)
	}
	for _, s := range shape.All() {
		t.Run(s.Name, func(t *testing.T) {
			t.Parallel()
			// Small shapes go far enough for chains to be replaced, members to leave and the sensor to fall silent.
			batches := []int{1, 10, 1100}
			if s.Size+s.Idle > 200 {
				batches = []int{3}
			}
			want := valuesOf(t, s, shape.Rizzo, batches)
			for _, side := range s.Peers {
				t.Run(string(side), func(t *testing.T) {
					if side == shape.Alien && noAlien != nil {
						t.Skip(noAlien)
					}
					for i, got := range valuesOf(t, s, side, batches) {
						if err := agree(string(side), want[i], got); err != nil {
							t.Errorf("after batch %d: %v", i, err)
						}
					}
				})
			}
		})
	}
}

func TestEveryShapeHasAPeerThatKeepsPace(t *testing.T) {
	for _, s := range shape.All() {
		if !slices.ContainsFunc(s.Peers, func(side shape.Side) bool { return !side.Slow() }) {
			t.Errorf("nothing checks the last value of %s", s.Name)
		}
	}
}

func TestRaceRefusesAWrongSide(t *testing.T) {
	s, other := named(t, "debounce"), named(t, "debounce-x10")
	results, err := lab.Race([]shape.Shape{s})
	if err != nil || len(results[0].Nanos) != len(s.Sides()) || results[0].Latency.Steps == 0 {
		t.Fatalf("with the right sides, got %+v, %v", results, err)
	}
	for _, wrong := range s.Sides() {
		rigged := *lab
		rigged.command = func(s shape.Shape, side shape.Side) *exec.Cmd {
			if side == wrong {
				s = other
			}
			return lab.command(s, side)
		}
		if results, err := rigged.Race([]shape.Shape{s}); results != nil || !errors.Is(err, ErrDisagree) {
			t.Errorf("with %s running another program, got %v, %v", wrong, results, err)
		}
	}
}

func TestAFailedSideIsNamed(t *testing.T) {
	s := named(t, "churn")
	s.Peers = []shape.Side{shape.Ro}
	if _, err := lab.Race([]shape.Shape{s}); err == nil || !strings.Contains(err.Error(), "samber/ro cannot compute churn") {
		t.Errorf("got %v", err)
	}
}

func TestBinaries(t *testing.T) {
	if _, err := lab.JSONLines(); err != nil {
		t.Fatal(err)
	}
	churn, err := lab.binary("churn")
	if err != nil {
		t.Fatal(err)
	}
	if result, err := lab.raceBinaries(churn, lab.executable("jsonloop")); result != nil || !errors.Is(err, ErrDisagree) {
		t.Errorf("with another program's binary, got %v, %v", result, err)
	}
	if _, err := lab.ChurnPeaks(); err != nil {
		t.Error(err)
	}
}

// Files fails if a program and its hand-written twin print different bytes.
func TestFileJobsAgree(t *testing.T) {
	hours := *lab
	hours.effort.Lines, hours.effort.Rounds, hours.effort.Events = 20_000, 1, 30_000
	if _, err := hours.Files(); err != nil {
		t.Error(err)
	}
}

func TestSignalBytes(t *testing.T) {
	if size, err := lab.SignalBytes(); err != nil || size < 8 || size > 160 {
		t.Errorf("a map on Int holds %.1f bytes (%v), and should hold at most 160", size, err)
	}
}

// Go takes too long over this program's output for a test to build it.
func TestTheLargeProgramCompiles(t *testing.T) {
	result := driver.Check(lab.largeProgram(), typecheck.Config{Main: "main"})
	if len(result.Diagnostics) > 0 {
		t.Fatal(diag.Refusal(result.Diagnostics))
	}
	if lines := strings.Count(result.Program.File.Text, "\n"); lines < 1000 {
		t.Errorf("it has %d lines, and stands for a program of 1,000", lines)
	}
}
