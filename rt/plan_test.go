package rt

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// A restless graph is one whose signals now and then decline to update, change their sources, make others and die.
type restless struct {
	m        *Machine
	random   *rand.Rand
	channels [3]Chan[int]
	rarity   int // of each kind of change, for one visit
	held     []*member
	ran      []*member
	replayed int // visits
}

type member struct {
	Node
	graph    *restless
	clock    Clock
	sources  []*Source
	signals  []*Node
	declines bool
}

func (g *restless) sometimes() bool { return g.random.IntN(g.rarity) == 0 }

func (g *restless) add() {
	n := &member{graph: g, declines: g.random.IntN(8) == 0}
	g.m.Place(&n.Node)
	n.Tail = n
	n.follow()
	n.Trace(g.m, Keep)
	g.held = append(g.held, n)
}

// follow picks sources among the channels and the signals that come before n.
func (n *member) follow() {
	g, last := n.graph, &n.clock
	for range 1 + g.random.IntN(3) {
		source := &g.channels[g.random.IntN(len(g.channels))].Source
		if i := g.random.IntN(len(g.held) + 1); i < len(g.held) && g.held[i].label < n.label {
			signal := &g.held[i].Node
			signal.Trace(g.m, Keep)
			source, n.signals = &signal.Source, append(n.signals, signal)
		}
		last, n.sources = last.Add(source, &n.Node), append(n.sources, source)
	}
}

func (n *member) Update(m *Machine) bool {
	g := n.graph
	if g.ran = append(g.ran, n); m.idle() && m.planner != nil && len(g.ran) > minPlanned {
		g.replayed++
	}
	if g.sometimes() {
		n.declines = !n.declines
	}
	if g.sometimes() {
		n.Leave(m)
		n.follow()
	}
	if g.sometimes() {
		g.add()
	}
	if g.sometimes() {
		i := g.random.IntN(len(g.held))
		g.held[i].Trace(m, Drop)
		g.held = slices.Delete(g.held, i, i+1)
	}
	return !n.declines
}

func (n *member) Free(m *Machine) { n.Leave(m) }

func (n *member) Leave(m *Machine) {
	n.clock.Clear()
	for _, signal := range n.signals {
		signal.Trace(m, Drop)
	}
	n.sources, n.signals = nil, nil
}

// step sends an event, and gives the signals that a walk over the whole heap would have run.
func (g *restless) step(t *testing.T, c *Chan[int]) (want []*member) {
	var before []*member
	var sources [][]*Source
	for _, n := range heapOrder(t, g.m) {
		before, sources = append(before, n.Tail.(*member)), append(sources, n.Tail.(*member).sources)
	}
	g.ran = g.ran[:0]
	Send(g.m, c, 0)
	ticked := map[*Source]bool{&c.Source: true}
	for i, n := range before {
		if slices.ContainsFunc(sources[i], func(s *Source) bool { return ticked[s] }) {
			want, ticked[&n.Source] = append(want, n), !n.declines
		}
	}
	return want
}

func TestPlannedStepsRunTheSameSignals(t *testing.T) {
	for _, rarity := range []int{2_000, 10_000, 50_000} {
		replayed := 0
		for seed := range uint64(6) {
			g := &restless{m: new(Machine), random: rand.New(rand.NewPCG(seed, 6)), rarity: rarity}
			g.m.Start(start(func(*Machine) {
				for range 70 {
					g.add()
				}
			}))
			channel, burst := &g.channels[0], []int{1, 50, 400}[seed%3]
			for step := range 3000 {
				if g.random.IntN(burst) == 0 {
					channel = &g.channels[g.random.IntN(len(g.channels))]
				}
				if want := g.step(t, channel); !slices.Equal(g.ran, want) {
					t.Fatalf("rarity %d, seed %d, step %d: ran %v, want %v", rarity, seed, step, labels(g.ran), labels(want))
				}
				if g.m.planner != nil && slices.ContainsFunc(g.m.planner.plans, keepsDead) {
					t.Fatalf("rarity %d, seed %d, step %d: a plan keeps a dead signal", rarity, seed, step)
				}
			}
			replayed += g.replayed
		}
		if replayed == 0 {
			t.Errorf("at rarity %d no step had a plan", rarity)
		}
	}
}

func keepsDead(p plan) bool {
	return slices.ContainsFunc(p.turns, func(t turn) bool { return !t.node.Live() })
}

func labels(members []*member) (all []uint64) {
	for _, n := range members {
		all = append(all, n.label)
	}
	return all
}
