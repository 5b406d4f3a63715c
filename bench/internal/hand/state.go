package hand

import (
	"maps"
	"strconv"
	"strings"
	"sync"
)

// A Ledger is ledger.rizzo.
type Ledger struct {
	mu       sync.Mutex
	balances map[int64]int64
}

// NewLedger has no accounts.
func NewLedger() *Ledger { return &Ledger{balances: map[int64]int64{}} }

// Pay takes one event.
func (l *Ledger) Pay(account, amount int64) {
	l.mu.Lock()
	l.balances[account] += amount
	l.mu.Unlock()
}

// Get gives a copy of the balances.
func (l *Ledger) Get() map[int64]int64 {
	l.mu.Lock()
	defer l.mu.Unlock()
	return maps.Clone(l.balances)
}

// A Site is visits.rizzo.
type Site struct {
	mu     sync.Mutex
	visits int64
	pages  map[string]int64
}

// NewSite has had no visits.
func NewSite() *Site { return &Site{pages: map[string]int64{}} }

// Visit takes one event.
func (s *Site) Visit(page string) {
	s.mu.Lock()
	s.visits++
	s.pages[page]++
	s.mu.Unlock()
}

// Get gives the number of visits, and a copy of that for each page.
func (s *Site) Get() (int64, map[string]int64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.visits, maps.Clone(s.pages)
}

// A Ring is window.rizzo.
type Ring struct {
	mu     sync.Mutex
	values []int64
	next   int
	sum    int64
}

// NewRing holds that many zeros.
func NewRing(size int) *Ring { return &Ring{values: make([]int64, size)} }

func (r *Ring) put(x int64) (old int64) {
	old, r.values[r.next] = r.values[r.next], x
	if r.next++; r.next == len(r.values) {
		r.next = 0
	}
	return old
}

// Resum takes one event, and adds up the whole ring.
func (r *Ring) Resum(x int64) {
	r.mu.Lock()
	r.put(x)
	sum := int64(0)
	for _, v := range r.values {
		sum += v
	}
	r.sum = sum
	r.mu.Unlock()
}

// Slide takes one event, and subtracts the value that leaves.
func (r *Ring) Slide(x int64) {
	r.mu.Lock()
	r.sum += x - r.put(x)
	r.mu.Unlock()
}

// Get gives the sum.
func (r *Ring) Get() int64 {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.sum
}

// Traffic is logline.rizzo.
type Traffic struct {
	mu    sync.Mutex
	total int64
}

// Line takes one event.
func (t *Traffic) Line(line string) {
	t.mu.Lock()
	if words := strings.Fields(line); len(words) == 5 && words[3] == "200" {
		if bytes, err := strconv.Atoi(words[4]); err == nil {
			t.total += int64(bytes)
		}
	}
	t.mu.Unlock()
}

// Get gives the total.
func (t *Traffic) Get() int64 {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.total
}
