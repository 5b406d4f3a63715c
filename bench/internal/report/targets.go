package report

import (
	"fmt"

	"rizzo2go/bench/internal/measure"
	"rizzo2go/bench/internal/shape"
)

// The size of what the first release generates for the large program.
const (
	releasedLines = 28_200
	releasedBytes = 778_000
)

func (r *Run) targets() table {
	t := table{title: "Targets", header: []string{"Work", "Target", "Measured", "Result"}}
	for _, name := range []string{"chain", "fan", "diamond"} {
		r.beatsAlien(&t, name, 4)
		if s, ok := r.result(name); ok {
			t.judge(name, "0 allocations for each event", number(s.Allocs), s.Allocs == 0)
		}
	}
	r.beatsAlien(&t, "sparse", 3)
	r.keepsUp(&t, "sparse with 100,000 idle signals", "sparse-100k", "sparse-1k", "the time with 1,000", 1.2)
	r.beatsAlien(&t, "churn", 1)
	r.keepsUp(&t, "churn beside 100,000 idle signals", "churn-idle", "churn", "the time of churn", 3)
	if len(r.Peaks) == 2 {
		t.samePeak("churn", r.Peaks)
	}
	r.besideHand(&t, 3, "pipeline")
	r.besideHand(&t, 5, "members", "sensors", "ledger", "visits", "window", "layers")
	r.besideHand(&t, 1.5, "logline")
	r.besideHand(&t, 0, "alerting", "debounce", "sliding", "keyed")
	if s, ok := r.result("rows"); ok {
		t.add("rows", "none", number(s.Nanos[shape.Alien]/s.Nanos[shape.Rizzo])+"× alien-signals' speed", "")
	}
	if r.SignalBytes != 0 {
		t.judge("a `map` signal on Int", "at most 160 bytes", number(r.SignalBytes)+" bytes", r.SignalBytes <= 160)
	}
	r.nexmark(&t)
	if j := r.JSONLines; j != nil {
		lines := float64(j.Lines)
		t.atLeast("JSON Lines binary of pipeline", 3, "an encoding/json loop's speed", float64(j.Hand)/float64(j.Ours),
			fmt.Sprintf(" (%s a line against %s)", duration(float64(j.Ours)/lines), duration(float64(j.Hand)/lines)))
	}
	if f := r.Files; f != nil {
		t.atLeast("CSV with `--time`", 1, "the speed of an encoding/csv and time.Parse loop", 1/f.Timed.Ratio(), perRow(f.Timed))
		t.atLeast("the same, both on one core", 1, "that loop's speed", 1/f.TimedOneCore.Ratio(), perRow(f.TimedOneCore))
		t.atMost(fmt.Sprintf("`--key` with %s keys", count(f.Keys)), 3, "the time of that loop with a map", f.Keyed.Ratio(), perRow(f.Keyed))
		t.atLeast("`--key` on 2 cores, with long steps", 1.5, "its speed on 1", 1/f.Cores.Ratio(), perRow(f.Cores))
		if len(f.Peaks) == 2 {
			t.samePeak("a keyed CSV job", f.Peaks)
		}
	}
	r.savingBuilds(&t, shape.Saving, "`gen --state` with no folder")
	r.savingBuilds(&t, shape.Restored, "the same once it has been restored")
	if r.State != nil {
		t.stateTargets(r.State)
	}
	if c := r.CompileTime; c != nil {
		t.judge(fmt.Sprintf("`gen` on %s lines", count(c.RizzoLines)),
			fmt.Sprintf("less time than `go build` on its %s lines", count(c.GoLines)),
			fmt.Sprintf("%s× (%s against %s; n = %d)", number(float64(c.Gen)/float64(c.Build)), duration(c.Gen), duration(c.Build), c.Samples),
			c.Gen < c.Build)
		t.atMost("lines of that Go", 0.5, "the first release's "+count(releasedLines), float64(c.GoLines)/releasedLines, "")
		t.atMost("bytes of that Go", 0.5, "the first release's "+count(releasedBytes), float64(c.GoBytes)/releasedBytes, "")
	}
	return t
}

// besideHand adds a row for each shape, with no target if factor is 0.
func (r *Run) besideHand(t *table, factor float64, names ...string) {
	for _, name := range names {
		s, ok := r.result(name)
		if !ok {
			continue
		}
		ours, theirs := s.Nanos[shape.Rizzo], s.Nanos[shape.Hand]
		if detail := fmt.Sprintf(" (%s against %s)", duration(ours), duration(theirs)); factor > 0 {
			t.atMost(name, factor, "plain Go's time", ours/theirs, detail)
		} else {
			t.add(name, "none", number(ours/theirs)+"× plain Go's time"+detail, "")
		}
	}
}

func (r *Run) beatsAlien(t *table, name string, factor float64) {
	if s, ok := r.result(name); ok {
		t.atLeast(name, factor, "alien-signals' speed", s.Nanos[shape.Alien]/s.Nanos[shape.Rizzo], "")
	}
}

// keepsUp compares the compiled program's times on two shapes.
func (r *Run) keepsUp(t *table, work, hard, easy, yardstick string, factor float64) {
	a, okA := r.result(hard)
	b, okB := r.result(easy)
	if okA && okB {
		t.atMost(work, factor, yardstick, a.Nanos[shape.Rizzo]/b.Nanos[shape.Rizzo], "")
	}
}

func (t *table) samePeak(work string, peaks []measure.Peak) {
	short, long := peaks[0], peaks[1]
	t.atMost(fmt.Sprintf("peak memory of %s at %s events", work, count(long.Events)), 1.3, "that at "+count(short.Events),
		float64(long.Bytes)/float64(short.Bytes), fmt.Sprintf(" (%s against %s)", mebibytes(long.Bytes), mebibytes(short.Bytes)))
}

func (t *table) atLeast(work string, factor float64, yardstick string, ratio float64, detail string) {
	t.judge(work, fmt.Sprintf("at least %g× %s", factor, yardstick), number(ratio)+"×"+detail, ratio >= factor)
}

func (t *table) atMost(work string, factor float64, yardstick string, ratio float64, detail string) {
	t.judge(work, fmt.Sprintf("at most %g× %s", factor, yardstick), number(ratio)+"×"+detail, ratio <= factor)
}

func (t *table) judge(work, target, measured string, met bool) {
	result := "**missed**"
	if met {
		result = "met"
	}
	t.add(work, target, measured, result)
}

func mebibytes(bytes int64) string { return number(float64(bytes)/(1<<20)) + " MiB" }
