package roster

import (
	"maps"
	"slices"
	"strconv"
	"testing"
	"time"
)

func TestSharesAreEvenAndStable(t *testing.T) {
	workers, before := []string{"0"}, assign([]string{"0"}, 64)
	for n := 2; n <= 70; n++ {
		workers = append(workers, strconv.Itoa(n))
		owners, load, moved := assign(workers, 64), map[string]int{}, 0
		for partition, owner := range owners {
			if load[owner]++; owner != before[partition] {
				moved++
			}
		}
		loads := slices.Collect(maps.Values(load))
		if len(load) != min(n, 64) || load[""] > 0 || slices.Max(loads)-slices.Min(loads) > 1 || n > 4 && moved > 32 {
			t.Errorf("%d workers get %v, and %d partitions move", n, loads, moved)
		}
		before = owners
	}
}

func TestHandOver(t *testing.T) {
	r, now := New("me", 1, 10*time.Second), time.Unix(1e9, 0)
	// takes passes some seconds, in each of which this worker and the others beat.
	takes := func(seconds int, others ...Beat) bool {
		for range seconds {
			now = now.Add(time.Second)
			for _, b := range append(others, Beat{Worker: "me"}) {
				r.Hear(b, now)
			}
		}
		shares, known := r.Shares(2, now)
		return known && shares[0] == Take
	}
	old := Beat{Worker: "old", Version: 1, Holds: []int{0}}
	for _, step := range []struct {
		what      string
		got, want bool
	}{
		{"before it has listened", takes(1), false},
		{"while another holds it", takes(30, old), false},
		{"within the other's lease", takes(9), false},
		{"after it", takes(2), true},
		{"while another is leaving", takes(1, Beat{Worker: "old", Version: 2, Holds: []int{0}, Leaving: true}), false},
		{"as soon as that has left", takes(1, Beat{Worker: "old", Version: 2, Leaving: true}), true},
	} {
		if step.got != step.want {
			t.Errorf("%s, taking the partition is %t", step.what, step.got)
		}
	}
	takes(1, old)
	if now = now.Add(time.Minute); takes(1) {
		t.Error("a worker that has slept takes the others for dead")
	}
}
