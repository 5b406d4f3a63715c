package hand

import "sync"

// A Pipeline is pipeline.rizzo.
type Pipeline struct {
	mu          sync.Mutex
	total, peak int64
}

// NewPipeline starts from the source's first value, which is 0.
func NewPipeline() *Pipeline { return &Pipeline{peak: 1} }

// Tick takes one event.
func (p *Pipeline) Tick(x int64) {
	p.mu.Lock()
	scaled := x*3 + 1
	if scaled%2 == 0 {
		p.total += scaled
	}
	p.peak = max(p.peak, scaled%1000)
	p.mu.Unlock()
}

// Get gives the total and the peak.
func (p *Pipeline) Get() [2]int64 {
	p.mu.Lock()
	defer p.mu.Unlock()
	return [2]int64{p.total, p.peak}
}
