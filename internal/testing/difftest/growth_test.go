package difftest

import (
	"flag"
	"testing"

	"rizzo2go/internal/interp"
	"rizzo2go/internal/optimize"
	"rizzo2go/internal/testing/difftest/harness"
)

var (
	steadyPrograms = flag.Int("steady", 40, "how many programs that store nothing to run for many events")
	horizon        = flag.Int("events", 800, "the N of a run for N and 10 N events")
)

// interpretedShare shortens the interpreter's runs. It is slower, and its values are larger, so a leak shows sooner.
const interpretedShare = 4

func TestProgramsThatStoreNothingDoNotGrow(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	c := census{steady: true}
	workshop{T: t}.survey(&c, *steadyPrograms, func(s *sample) []setting {
		m, err := interp.New(s.checked, interp.Options{MaxWork: 100 * light.MaxWork})
		if err == nil {
			err = harness.Cycle{Events: paced(s.events), N: *horizon / interpretedShare}.Steady(m)
		}
		if err != nil {
			t.Errorf("seed %d in the interpreter: %v\n%s", s.seed, err, s)
		}
		if drawn(s.seed, "fewer passes", 25) {
			return []setting{{passes: rotating(s.seed)}}
		}
		return []setting{{passes: optimize.All}}
	})
}
