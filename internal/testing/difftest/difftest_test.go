package difftest

import (
	"flag"
	"testing"

	"rizzo2go/internal/optimize"
)

var (
	programs  = flag.Int("programs", 200, "how many programs to test")
	firstSeed = flag.Uint64("seed", 0, "the seed of the first program")
	patience  = flag.Int("shrink", 20, "how many builds to spend on shrinking each failure")
	maxShown  = flag.Int("failures", 3, "stop after this many programs have failed")
)

// programsPerBuild keeps the linker's memory small.
const programsPerBuild = 100

func TestCompiledAgreesWithInterpreter(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	w := workshop{T: t}
	var c census
	failures, builds, partial := 0, 0, 0
	for next := *firstSeed; c.kept < *programs; {
		var trials []*trial
		for _, s := range c.take(t, &next, min(programsPerBuild, *programs-c.kept)) {
			for _, passes := range []optimize.Passes{optimize.None, rotating(s.seed), optimize.All} {
				trials = append(trials, &trial{sample: s, passes: passes})
			}
		}
		w.try(trials)()
		builds += len(trials)
		var shown *sample
		for _, failed := range trials {
			if failed.gaveUp {
				partial++
			}
			if failed.failure == nil || failed.sample == shown {
				continue
			}
			shown = failed.sample
			if *patience > 0 {
				failed = w.shrink(failed, *patience)
			}
			t.Errorf("seed %d with %s: %v\n%s", failed.seed, flagFor(failed.passes), failed.failure, failed.sample)
			if failures++; failures == *maxShown {
				t.FailNow()
			}
		}
		t.Logf("seeds below %d: %v; %d of %d builds gave up early without collection", next, &c, partial, builds)
	}
	if c.changes*2 < c.events && c.kept >= 100 {
		t.Errorf("most events change nothing: %v", &c)
	}
}
