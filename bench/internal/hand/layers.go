package hand

import (
	"slices"
	"sync"
)

// Grid is layers.rizzo, as a loop over an array.
type Grid struct {
	mu   sync.Mutex
	rows [11][]int64
}

// NewGrid has layers of that width.
func NewGrid(width int) *Grid {
	g := new(Grid)
	for i := range g.rows {
		g.rows[i] = make([]int64, width)
	}
	g.Tick(0)
	return g
}

// Tick takes one event.
func (g *Grid) Tick(x int64) {
	g.mu.Lock()
	before := g.rows[0]
	for i := range before {
		before[i] = x + int64(i) + 1
	}
	for _, row := range g.rows[1:] {
		for i := range row {
			row[i] = (before[i] + before[(i+1)%len(before)]) % 1000003
		}
		before = row
	}
	g.mu.Unlock()
}

// Get gives the last layer.
func (g *Grid) Get() []int64 {
	g.mu.Lock()
	defer g.mu.Unlock()
	return slices.Clone(g.rows[len(g.rows)-1])
}
