package report

import (
	"fmt"
	"slices"
	"time"

	"rizzo2go/bench/internal/measure"
	"rizzo2go/bench/internal/shape"
)

func (t *table) stateTargets(s *measure.State) {
	t.atMost(fmt.Sprintf("`build --state`, with %s keys and no folder", count(s.Keys)), 3, "an ordinary build's time", s.Build.Ratio(), perRow(s.Build))
	t.atMost("the same with `--state`", 1.5, "its time without", s.Keyed.Ratio(), perRow(s.Keyed))
	t.atMost("`--state` on a job that prints every row", 1.5, "its time without", s.Loud.Ratio(), perRow(s.Loud))
	linear := func(work string, few, many time.Duration) {
		a, b := float64(few)/float64(s.Few.Keys), float64(many)/float64(s.Many.Keys)
		t.atMost(fmt.Sprintf("%s %s keys", work, count(s.Many.Keys)), 1.5, "the time for each of "+count(s.Few.Keys), b/a,
			fmt.Sprintf(" (%s a key against %s)", duration(b), duration(a)))
	}
	linear("starting and saving", s.Few.Save, s.Many.Save)
	linear("restoring", s.Few.Restore, s.Many.Restore)
	t.atMost(fmt.Sprintf("saving %s changed keys of %s", count(s.Many.Changed), count(s.Many.Keys)), 1.1, "the bytes among "+count(s.Few.Keys),
		float64(s.Many.Written)/float64(s.Few.Written), fmt.Sprintf(" (%s bytes against %s)", count(int(s.Many.Written)), count(int(s.Few.Written))))
}

func perRow(p measure.Pair) string {
	return fmt.Sprintf(" (%s a row against %s)", duration(float64(p.Ours)/float64(p.Rows)), duration(float64(p.Theirs)/float64(p.Rows)))
}

// savingBuilds adds a row for the shape that a side which can save slows most.
func (r *Run) savingBuilds(t *table, side shape.Side, work string) {
	var ratios []float64
	worst := ""
	for _, s := range r.Shapes {
		if saving, ok := s.Nanos[side]; ok {
			if ratios = append(ratios, saving/s.Nanos[shape.Rizzo]); slices.Max(ratios) == ratios[len(ratios)-1] {
				worst = s.Shape.Name
			}
		}
	}
	if slices.Sort(ratios); len(ratios) > 0 {
		t.atMost(fmt.Sprintf("%s, the worst of %d shapes", work, len(ratios)), 3, "an ordinary build's time",
			ratios[len(ratios)-1], fmt.Sprintf(" (%s; the median is %s×)", worst, number(ratios[len(ratios)/2])))
	}
}
