package explore

import "slices"

// A gap says that one step comes at least so long after another. The start is step 0.
type gap struct {
	from, to int
	least    int64
}

// run gives the steps that lead to a node. It takes them again, to learn which step set each timer, and then gives each the
// earliest time that fits.
func (s *search) run(last int32) ([]Step, error) {
	var path []node
	for at := last; at >= 0; at = s.nodes[at].parent {
		path = append(path, s.nodes[at])
	}
	slices.Reverse(path)
	if _, err := s.first(); err != nil {
		return nil, err
	}
	steps, gaps := make([]Step, len(path)), []gap(nil)
	timers := s.timersAfter(0, nil)
	for i := 1; i < len(path); i++ {
		var made move
		skipped := int32(0)
		err := s.moves(path[i-1], func(m move) bool {
			made, skipped = m, skipped+1
			return skipped <= path[i].choice
		})
		if err == nil {
			_, err = s.take(path[i-1], made)
		}
		if err != nil {
			return nil, err
		}
		if steps[i].Time = made.time; made.event != nil {
			steps[i].Chan, steps[i].Value = s.address(*made.event), made.event.value
		}
		gaps = append(gaps, gap{i - 1, i, 0})
		for variable, t := range timers {
			if slices.Contains(made.ringing, variable) {
				gaps = append(gaps, gap{t.step, i, t.wait}, gap{i, t.step, -t.wait})
			} else if t.wait > 0 {
				gaps = append(gaps, gap{i, t.step, 1 - t.wait})
			}
		}
		timers = s.timersAfter(i, timers)
	}
	for moved := true; moved; { // the zones were not empty, so some times fit
		moved = false
		for _, g := range gaps {
			if t := steps[g.from].Time + g.least; t > steps[g.to].Time {
				steps[g.to].Time, moved = t, true
			}
		}
	}
	return steps[1:], nil
}

// A setting says in which step a timer was set, and for how long.
type setting struct {
	step int
	wait int64
}

// timersAfter gives the setting of each variable after the latest move. The present has none.
func (s *search) timersAfter(step int, before []setting) []setting {
	after := make([]setting, len(s.origins))
	for i, o := range s.origins {
		if o.wait > 0 {
			after[i] = setting{step, o.wait}
		} else if i > 0 {
			after[i] = before[o.variable]
		}
	}
	return after
}
