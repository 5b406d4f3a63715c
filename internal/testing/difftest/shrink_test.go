package difftest

import (
	"rizzo2go/internal/testing/proggen"
	"rizzo2go/internal/tool/verify"
)

// candidatesPerBuild balances the cost of linking against that of building candidates in vain.
const candidatesPerBuild = 12

// shrink gives a trial that fails at the same stage, with as small a program and as few events as can be found with the
// given number of builds.
func (w workshop) shrink(failed *trial, builds int) *trial {
	if failed = w.fewestEvents(failed); failed.steady {
		return failed // an edit could make a program that really stores something
	}
	smallest := proggen.Shrink(failed.program, candidatesPerBuild, func(programs []*proggen.Program) []bool {
		if builds--; builds < 0 {
			return nil
		}
		var trials []*trial
		var from []int
		for i, p := range programs {
			if s := failed.variant(p, failed.events); s != nil {
				trials, from = append(trials, &trial{sample: s, setting: failed.setting}), append(from, i)
			}
		}
		w.try(trials)()
		verdicts := make([]bool, len(programs))
		for i, t := range trials {
			verdicts[from[i]] = t.stage() == failed.stage()
		}
		return verdicts
	})
	return w.fewestEvents(&trial{sample: failed.variant(smallest, failed.events), setting: failed.setting})
}

// fewestEvents builds t again, and drops the events that its failure does not need.
func (w workshop) fewestEvents(failed *trial) *trial {
	t := &trial{sample: failed.sample, setting: failed.setting}
	defer w.try([]*trial{t})()
	if t.stage() == notBuilt {
		t.sample = t.variant(t.program, nil)
		return t
	}
	verify.Fewest(t.events, func(events []string) bool {
		s := t.variant(t.program, events)
		if s == nil {
			return false
		}
		failure := w.run(t, s)
		if failure != nil {
			t.sample, t.failure = s, failure
		}
		return failure != nil
	})
	return t
}
