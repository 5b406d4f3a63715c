package main

import (
	"testing"

	"rizzo2go/bench/internal/shape"
)

// The events span 35 seconds, so several windows close.
func TestQueriesAgreeWithPlainGo(t *testing.T) {
	for _, q := range shape.Queries() {
		ours, err := run(q.Name, shape.Rizzo, 350_000, false)
		if err != nil {
			t.Fatal(err)
		}
		theirs, err := run(q.Name, shape.Hand, 350_000, false)
		if err != nil {
			t.Fatal(err)
		}
		if ours.Results < 3 || ours.Results != theirs.Results || ours.Digest != theirs.Digest {
			t.Errorf("%s gives %+v, and plain Go %+v", q.Name, ours, theirs)
		}
	}
}

func TestGeneratorKeepsTheProportions(t *testing.T) {
	counts, open, flying := map[kind]int{}, deadlines{}, 0
	for _, e := range newGenerator().batch(nil, 100_000, people|auctions|bids) {
		for counts[e.kind]++; open.due(e.time); {
			open.pop()
		}
		if flying += len(open); e.kind == auctions {
			open.push(deadline{e.auction.Expires, e.auction.Id})
		}
	}
	if mean := flying / 100_000; counts[people] != 2000 || counts[auctions] != 6000 || counts[bids] != 92_000 || mean < 95 || mean > 105 {
		t.Errorf("there are %v events by kind, and %d auctions in flight", counts, mean)
	}
}
