package explore

import (
	"context"

	"rizzo2go/rt/state"
)

// SearchTimings is Search, and also visits each instance that the states stand for: one for each timing of each zone.
func SearchTimings(ctx context.Context, engines func() state.Engine, job Job, visit func(instance []byte)) (Report, error) {
	s := newSearch(engines, job)
	err := s.explore(ctx, func(Report) {})
	var choose func(n node, z zone, waits []int64)
	choose = func(n node, z zone, waits []int64) {
		i := len(waits) + 1
		if i == z.size {
			visit(s.catalogue.Retime(nil, []byte(n.instance), func(_, period int64) (wait, _ int64) {
				wait, waits = waits[0], waits[1:]
				return wait, period
			}))
			return
		}
		for wait := -z.bound(0, i); wait <= z.bound(i, 0); wait++ {
			if exact := z.clone(); exact.require(i, 0, wait) && exact.require(0, i, -wait) {
				choose(n, exact, append(waits, wait))
			}
		}
	}
	for _, n := range s.nodes {
		choose(n, n.zone, nil)
	}
	return s.Report, err
}
