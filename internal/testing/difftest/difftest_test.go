package difftest

import (
	"flag"
	"os"
	"runtime/debug"
	"testing"

	"rizzo2go/internal/optimize"
)

var (
	programs  = flag.Int("programs", 200, "how many programs to test")
	firstSeed = flag.Uint64("seed", 0, "the seed of the first program")
	patience  = flag.Int("shrink", 20, "how many builds to spend on shrinking each failure")
	maxShown  = flag.Int("failures", 3, "stop after this many programs have failed")

	otherShare     = flag.Int("others", 100, "the percentage of programs that are built with no pass, and that with one on or off")
	optimisedShare = flag.Int("optimised", 20, "the percentage of programs whose build with every pass has Go's optimiser on")
	largeShare     = flag.Int("large", 100, "the percentage of large programs that are kept")
	keyedShare     = flag.Int("keyed", 25, "the percentage of programs that run with --key and --time too")
)

func TestMain(m *testing.M) {
	debug.SetGCPercent(400) // little is live, so collecting would take a third of the time
	os.Exit(m.Run())
}

// buildsPerLink keeps the linker's memory small.
const buildsPerLink = 250

func TestCompiledAgreesWithInterpreter(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	var c census
	workshop{T: t}.survey(&c, *programs, func(s *sample) (settings []setting) {
		if drawn(s.seed, "no pass", *otherShare) {
			settings = append(settings, setting{passes: optimize.None})
		}
		if drawn(s.seed, "one pass", *otherShare) {
			settings = append(settings, setting{passes: rotating(s.seed)})
		}
		return append(settings, setting{optimize.All, drawn(s.seed, "optimised", *optimisedShare)})
	})
	if c.changes*2 < c.events && c.kept >= 100 {
		t.Errorf("most events change nothing: %v", &c)
	}
}

// survey draws count samples, tries each in its settings, and reports the failures and what it ran.
func (w workshop) survey(c *census, count int, settings func(*sample) []setting) {
	failures := 0
	for next := *firstSeed; c.kept < count; {
		var trials []*trial
		for c.kept < count && len(trials) < buildsPerLink {
			s := c.take(w.T, &next, 1)[0]
			for _, setting := range settings(s) {
				trials = append(trials, &trial{sample: s, setting: setting})
			}
		}
		w.try(trials)()
		c.countBuilds(trials)
		w.Logf("%d programs so far; to go on from here, give -seed %d", c.kept, next)
		var shown *sample
		for _, failed := range trials {
			if failed.failure == nil || failed.sample == shown {
				continue
			}
			shown = failed.sample
			if *patience > 0 {
				failed = w.shrink(failed, *patience)
			}
			w.Errorf("seed %d with %v: %v\n%s", failed.seed, failed.setting, failed.failure, failed.sample)
			if failures++; failures == *maxShown {
				w.Fatalf("stopped after %v", c)
			}
		}
	}
	w.Log(c)
}
