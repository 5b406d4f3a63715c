package difftest

import (
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"slices"
	"strings"

	"rizzo2go/internal/optimize"
	"rizzo2go/internal/testing/difftest/harness"
	"rizzo2go/internal/testing/proggen"
)

// A census counts what the generator gave, and what was done with it.
type census struct {
	steady bool // the programs store nothing

	kept, keptLarge int
	dull, large     int // left out
	events, changes int // in those that were kept
	keyed           int
	features        map[string]int

	builds, fewerPasses, goOptimised, gaveUp int
}

func (c *census) countSample(s *sample, changes int) {
	c.kept, c.events, c.changes = c.kept+1, c.events+len(s.events), c.changes+changes
	c.keyed += one(slices.ContainsFunc(s.checks, func(c check) bool { return c.mode == harness.Keyed }))
	if c.features == nil {
		c.features = map[string]int{}
	}
	source := s.program.String()
	c.keptLarge += one(len(source) > largeBytes)
	for _, f := range proggen.Features {
		c.features[f.Name] += one(f.MatchString(source))
	}
}

func (c *census) countBuilds(trials []*trial) {
	for _, t := range trials {
		c.builds++
		c.fewerPasses += one(t.passes != optimize.All)
		c.goOptimised += one(t.goOptimised)
		c.gaveUp += one(t.gaveUp)
	}
}

func one(counts bool) int {
	if counts {
		return 1
	}
	return 0
}

func (c *census) String() string {
	var b strings.Builder
	fmt.Fprintf(&b, "%d programs, %d of them large, after leaving out %d dull and %d large ones; %d%% of their %d events changed the output\n",
		c.kept, c.keptLarge, c.dull, c.large, 100*c.changes/max(1, c.events), c.events)
	fmt.Fprintf(&b, "%d builds: %d with fewer passes, and %d with Go's optimiser\n", c.builds, c.fewerPasses, c.goOptimised)
	if !c.steady {
		fmt.Fprintf(&b, "%d programs ran %s too; %d builds gave up early without collection\n", c.keyed, harness.Keyed, c.gaveUp)
	}
	b.WriteString("programs whose source has")
	for _, f := range proggen.Features {
		fmt.Fprintf(&b, "\n%6d %s", c.features[f.Name], f.Name)
	}
	return b.String()
}

// drawn reports whether a seed is among a percentage of all that are picked for a purpose. A larger percentage picks
// the same seeds and more, so a failure of the long mode shows again under the defaults.
func drawn(seed uint64, purpose string, percent int) bool {
	h := fnv.New64()
	h.Write([]byte(purpose))
	return rand.New(rand.NewPCG(seed, h.Sum64())).IntN(100) < percent
}
