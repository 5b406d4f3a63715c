package measure

import "testing"

// State fails if a run with a folder prints other bytes than one without.
func TestStateJobsAgree(t *testing.T) {
	small := *lab
	small.effort.Lines, small.effort.Rounds, small.effort.Builds = 10_000, 1, 1
	s, err := small.State()
	if err != nil {
		t.Fatal(err)
	}
	if s.Few.Written < int64(10*s.Few.Changed) || s.Many.Written > s.Few.Written*11/10 {
		t.Errorf("changing the same keys wrote %+v and %+v", s.Few, s.Many)
	}
}
