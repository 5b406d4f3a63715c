package hand

import "sync"

// Balances is members.rizzo.
type Balances struct {
	mu     sync.Mutex
	totals map[int64]int64
	digest int64
}

// NewBalances has no accounts.
func NewBalances() *Balances { return &Balances{totals: map[int64]int64{}} }

// Pay takes one event.
func (b *Balances) Pay(account, amount int64) {
	b.mu.Lock()
	total := b.totals[account] + amount
	b.totals[account] = total
	b.digest += account + total
	b.mu.Unlock()
}

// Get gives the digest.
func (b *Balances) Get() int64 {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.digest
}

// Sensors is sensors.rizzo.
type Sensors struct {
	mu     sync.Mutex
	open   map[string]*summary
	digest float64
}

type summary struct {
	count       int
	total, peak float64
}

// NewSensors has had no readings.
func NewSensors() *Sensors { return &Sensors{open: map[string]*summary{}} }

// Read takes one event.
func (s *Sensors) Read(sensor string, level float64) {
	s.mu.Lock()
	own := s.open[sensor]
	if own == nil {
		own = new(summary)
		s.open[sensor] = own
	}
	own.count, own.total, own.peak = own.count+1, own.total+level, max(own.peak, level)
	if own.count < 50 {
		s.digest += own.peak
	} else {
		s.digest += own.total / 50
		delete(s.open, sensor)
	}
	s.mu.Unlock()
}

// Get gives the digest.
func (s *Sensors) Get() float64 {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.digest
}
