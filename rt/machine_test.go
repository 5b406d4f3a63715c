package rt

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// A probe is a tail that listens to fixed sources and runs a function, as generated tails do.
type probe struct {
	sig   *Sig[int]
	held  []*Node
	clock Clock
	run   func()
}

func (p *probe) Update(*Machine) bool { p.run(); return true }
func (p *probe) Free(m *Machine)      { p.Leave(m) }

func (p *probe) Leave(m *Machine) {
	p.clock.Clear()
	for _, n := range p.held {
		n.Trace(m, Drop)
	}
}

func newProbe(m *Machine, run func(), channel *Source, signals ...*Node) *Sig[int] {
	p := &probe{sig: new(Sig[int]), held: signals, run: run}
	m.Place(&p.sig.Node)
	last := &p.clock
	if channel != nil {
		last = last.Add(channel, &p.sig.Node)
	}
	for _, n := range signals {
		n.Trace(m, Keep)
		last = last.Add(&n.Source, &p.sig.Node)
	}
	p.sig.SetTail(m, p)
	return p.sig
}

type start func(*Machine)

func (s start) Init(m *Machine) { s(m) }

func heapOrder(t *testing.T, m *Machine) []*Node {
	t.Helper()
	var order []*Node
	label := uint64(0)
	for n := m.end.next; n != &m.end; n = n.next {
		if n.label <= label || n.label >= labelEnd {
			t.Fatalf("signal %d has label %d after %d", len(order), n.label, label)
		}
		order, label = append(order, n), n.label
	}
	return order
}

func TestLabelsFollowHeapOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	makers := map[string]func(made []*Node) *Node{
		"one maker":      func(made []*Node) *Node { return made[0] },
		"newest maker":   func(made []*Node) *Node { return made[len(made)-1] },
		"recent makers":  func(made []*Node) *Node { return made[len(made)-1-random.IntN(min(len(made), 4))] },
		"any old makers": func(made []*Node) *Node { return made[random.IntN(len(made))] },
	}
	for name, pick := range makers {
		t.Run(name, func(t *testing.T) {
			m, made := new(Machine), []*Node{new(Node)}
			m.Start(start(func(*Machine) {}))
			m.Place(made[0])
			for range 100_000 {
				n := new(Node)
				m.running = pick(made)
				if m.Place(n); n.next != m.running {
					t.Fatal("a new signal is not just before its maker")
				}
				made = append(made, n)
			}
			if got := len(heapOrder(t, m)); got != len(made) {
				t.Errorf("the order holds %d signals, want %d", got, len(made))
			}
		})
	}
}

func TestWokenSignalsRunOnceInHeapOrder(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 3))
		m, channel := new(Machine), new(Chan[int])
		var ran, want []int
		m.Start(start(func(*Machine) {
			var nodes []*Node
			for i := range 100 {
				var on *Source
				var sources []*Node
				woken := random.IntN(5) == 0
				if woken {
					on = &channel.Source
				}
				for range min(i, random.IntN(3)) {
					j := random.IntN(i)
					sources, woken = append(sources, nodes[j]), woken || slices.Contains(want, j)
				}
				if woken {
					want = append(want, i)
				}
				s := newProbe(m, func() { ran = append(ran, i) }, on, sources...)
				s.Trace(m, Keep)
				nodes = append(nodes, &s.Node)
			}
		}))
		for range 2 {
			ran = nil
			if Send(m, channel, 0); !slices.Equal(ran, want) {
				t.Fatalf("seed %d: ran %v, want %v", seed, ran, want)
			}
		}
	}
}

type countingHook struct{ updated, dropped int }

func (h *countingHook) Updated() { h.updated++ }
func (h *countingHook) Dropped() { h.dropped++ }

func TestAChainDiesInTheStepAfterItsLastReference(t *testing.T) {
	m, channel, hook := new(Machine), new(Chan[int]), new(countingHook)
	var first, last *Sig[int]
	m.Start(start(func(*Machine) {
		first = newProbe(m, func() {}, &channel.Source)
		last = first
		for range 9 {
			last = newProbe(m, func() {}, nil, &last.Node)
		}
		last.Trace(m, Keep)
		newProbe(m, func() { t.Error("a signal that was never reachable updated") }, &channel.Source)
	}))
	m.Attach(&first.Source, hook)
	last.Trace(m, Drop)
	Send(m, channel, 0)
	Send(m, channel, 0)
	if want := (Stats{Steps: 2, Visits: 10, Collections: 2, Collected: 11}); m.Stats() != want {
		t.Errorf("stats are %+v, want %+v", m.Stats(), want)
	}
	if *hook != (countingHook{updated: 1, dropped: 1}) || first.Live() || first.Reusable() || !last.Reusable() {
		t.Errorf("hook %+v; hooked signal live %v, reusable %v; other reusable %v", *hook, first.Live(), first.Reusable(), last.Reusable())
	}
}

func TestAMutedHookHearsOnlyOfItsEnd(t *testing.T) {
	m, channel, hook := new(Machine), new(Chan[int]), new(countingHook)
	var s *Sig[int]
	m.Start(start(func(*Machine) {
		s = newProbe(m, func() {}, &channel.Source)
		s.Trace(m, Keep)
	}))
	for range 2 {
		m.Attach(&s.Source, hook)
		Send(m, channel, 0)
		m.Mute(&s.Source)
		Send(m, channel, 0)
	}
	s.Trace(m, Drop)
	if Send(m, channel, 0); *hook != (countingHook{updated: 2, dropped: 1}) {
		t.Errorf("the hook has heard %+v", *hook)
	}
}

func TestTimersTickTogetherAndStopWhenDropped(t *testing.T) {
	m := new(Machine)
	var every *Chan[int64]
	var ticks [][3]int64
	m.Start(start(func(*Machine) {
		every = m.Every(5)
		after := m.After(10)
		m.After(1) // nothing holds it
		every.Trace(m, Keep)
		after.Trace(m, Keep)
		newProbe(m, func() { ticks = append(ticks, [3]int64{m.Now(), every.Value, after.Value}) }, &every.Source).Trace(m, Keep)
	}))
	m.Fire()
	m.Fire()
	every.Trace(m, Drop)
	m.Fire()
	if want := [][3]int64{{5, 5, 0}, {10, 10, 10}, {15, 15, 10}}; !slices.Equal(ticks, want) {
		t.Errorf("ticks are %v, want %v", ticks, want)
	}
	if at, pending := m.Deadline(); pending {
		t.Errorf("a timer is still due at %d", at)
	}
}

func TestTimersRingInOrderWhileOthersAreReplaced(t *testing.T) {
	random, m := rand.New(rand.NewPCG(4, 5)), new(Machine)
	m.Start(start(func(*Machine) {}))
	var held [200]*Chan[int64]
	var due [200]int64
	for range 5000 {
		for i, timer := range held {
			if timer != nil && due[i] > m.Now() && random.IntN(50) != 0 {
				continue
			}
			if timer != nil {
				timer.Trace(m, Drop)
			}
			wait := 1 + random.Int64N(300)
			held[i], due[i] = m.After(wait), m.Now()+wait
			held[i].Trace(m, Keep)
		}
		m.collect()
		if m.Fire(); m.Now() != slices.Min(due[:]) {
			t.Fatalf("fired at %d, want %d", m.Now(), slices.Min(due[:]))
		}
		for i, timer := range held {
			if got := m.Ticked(&timer.Source); got != (due[i] == m.Now()) {
				t.Fatalf("at %d, a timer that is due at %d has ticked: %v", m.Now(), due[i], got)
			}
		}
	}
}

func TestNatArithmeticStopsAtItsEnds(t *testing.T) {
	clamp := func(n *big.Int) int64 {
		if !n.IsInt64() {
			return math.MaxInt64
		}
		return max(n.Int64(), 0)
	}
	edges := []int64{0, 1, 2, 3037000499, 3037000500, 1 << 32, 1 << 62, math.MaxInt64 - 1, math.MaxInt64}
	for _, x := range edges {
		for _, y := range edges {
			a, b := big.NewInt(x), big.NewInt(y)
			want := [3]int64{clamp(new(big.Int).Add(a, b)), clamp(new(big.Int).Sub(a, b)), clamp(new(big.Int).Mul(a, b))}
			if got := [3]int64{AddNat(x, y), SubNat(x, y), MulNat(x, y)}; got != want {
				t.Errorf("%d and %d: sum, difference and product are %v, want %v", x, y, got, want)
			}
		}
	}
}
