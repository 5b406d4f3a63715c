// Nexmark runs one side of one NEXMark query for the harness, and prints its figures as JSON. It imports the generated
// packages, so "go generate" in bench comes first.
//
//	nexmark [-events N] [-heap] [-cpuprofile FILE] QUERY SIDE
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os"
	"runtime"
	"runtime/pprof"
	"time"

	"rizzo2go/bench/internal/remote"
	"rizzo2go/bench/internal/shape"
)

type query struct {
	reads    kind
	compiled func(*compiled, *results)
	plain    func(*results) func(*event)
}

var queries = map[string]query{
	"q1":  {bids, compiledCurrency, plainCurrency},
	"q2":  {bids, compiledSelection, plainSelection},
	"q3":  {people | auctions, compiledLocalSellers, plainLocalSellers},
	"q4":  {auctions | bids, compiledCategoryPrice, plainCategoryPrice},
	"q5":  {bids, compiledHotItems, plainHotItems},
	"q6":  {auctions | bids, compiledSellerPrice, plainSellerPrice},
	"q7":  {bids, compiledHighestBid, plainHighestBid},
	"q8":  {people | auctions, compiledNewSellers, plainNewSellers},
	"q11": {bids, compiledSessions, plainSessions},
}

func main() {
	log.SetFlags(0)
	events := flag.Int("events", 3_000_000, "how many events to generate, of all kinds")
	weigh := flag.Bool("heap", false, "also find the largest live heap, which spoils the time")
	profile := flag.String("cpuprofile", "", "write a CPU profile to this `file`")
	flag.Parse()
	if err := report(flag.Arg(0), shape.Side(flag.Arg(1)), *events, *weigh, *profile); err != nil {
		log.Fatal(err)
	}
}

func report(name string, side shape.Side, events int, weigh bool, profile string) error {
	if profile != "" {
		file, err := os.Create(profile)
		if err != nil {
			return err
		}
		defer file.Close()
		if err := pprof.StartCPUProfile(file); err != nil {
			return err
		}
		defer pprof.StopCPUProfile()
	}
	figures, err := run(name, side, events, weigh)
	if err != nil {
		return err
	}
	return json.NewEncoder(os.Stdout).Encode(figures)
}

// batchSize is how many events are made at a time, which is not timed. A query is given only the kinds that it reads.
const batchSize = 10_000

func run(name string, side shape.Side, events int, weigh bool) (figures remote.QueryRun, err error) {
	q, known := queries[name]
	var out results
	var feed func([]event) error
	batch := make([]event, 0, batchSize)
	empty := liveHeap()
	switch {
	case known && side == shape.Rizzo:
		c := new(compiled)
		q.compiled(c, &out)
		feed = c.feed
	case known && side == shape.Hand:
		feed = (&plain{handle: q.plain(&out)}).feed
	default:
		return figures, fmt.Errorf("there is no side %q of a query %q", side, name)
	}
	for g, made := newGenerator(), 0; made < events && err == nil; made += batchSize {
		batch = g.batch(batch[:0], min(batchSize, events-made), q.reads)
		began := time.Now()
		err = feed(batch)
		figures.Elapsed, figures.Events = figures.Elapsed+time.Since(began), figures.Events+len(batch)
		if weigh {
			clear(batch[:cap(batch)])
			figures.Heap = max(figures.Heap, liveHeap()-empty)
		}
	}
	runtime.KeepAlive(feed)
	figures.Results, figures.Digest = out.Count, out.Digest
	return figures, err
}

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}
