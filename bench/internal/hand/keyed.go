package hand

import "sync"

// Totals is keyed.rizzo, on a map that is changed in place.
type Totals struct {
	mu     sync.Mutex
	keys   int64
	totals map[int64]int64
	latest int64
}

// NewTotals spreads events over that many keys.
func NewTotals(keys int) *Totals { return &Totals{keys: int64(keys), totals: map[int64]int64{}} }

// Tick takes one event.
func (t *Totals) Tick(x int64) {
	t.mu.Lock()
	t.latest = x * 7919 % t.keys
	if x%101 == 0 {
		delete(t.totals, t.latest)
	} else {
		t.totals[t.latest] += x
	}
	t.mu.Unlock()
}

// Get gives the number of members, and the total of the one that the latest event went to, if it is still there.
func (t *Totals) Get() (members int, total *int64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if n, ok := t.totals[t.latest]; ok {
		total = &n
	}
	return len(t.totals), total
}
