// Worker runs one Go side of one shape for the harness. It imports the generated packages, so "go generate" in bench
// comes first.
//
//	worker [-cpuprofile FILE] SHAPE SIDE
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"runtime"
	"runtime/pprof"
	"slices"
	"time"

	"rizzo2go/bench/internal/remote"
	"rizzo2go/bench/internal/shape"
)

// An instance is one side's run of a shape. Each has a loop of its own, so that no side pays for a call through this
// struct at each event.
type instance struct {
	run   func(from, to int) error // feeds the events that are numbered from, up to but not including to
	value func() ([]byte, error)   // as JSON
}

func start(s shape.Shape, side shape.Side) (instance, error) {
	switch side {
	case shape.Rizzo:
		return startCompiled(s)
	case shape.Saving, shape.Restored:
		return startSaving(s, side)
	case shape.Hand:
		return startHand(s)
	case shape.Ro:
		return startRo(s)
	case shape.Interp:
		return startInterp(s)
	}
	return instance{}, fmt.Errorf("there is no Go side %q", side)
}

func main() {
	log.SetFlags(0)
	profile := flag.String("cpuprofile", "", "write a CPU profile to this `file`")
	flag.Parse()
	if err := work(flag.Arg(0), shape.Side(flag.Arg(1)), *profile); err != nil {
		log.Fatal(err)
	}
}

func work(name string, side shape.Side, profile string) error {
	s, err := shape.Named(name)
	if err != nil {
		return err
	}
	w := worker{shape: s, side: side, next: 1}
	if w.instance, err = start(s, side); err != nil {
		return err
	}
	runtime.GC() // or the garbage of building a large graph would be collected during another side's turn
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
	return w.serve(json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout))
}

type worker struct {
	instance
	shape shape.Shape
	side  shape.Side
	next  int
}

func (w *worker) serve(requests *json.Decoder, replies *json.Encoder) error {
	for {
		var request remote.Request
		if err := requests.Decode(&request); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		reply, err := w.answer(request)
		if err != nil {
			return err
		}
		if err := replies.Encode(reply); err != nil {
			return err
		}
	}
}

func (w *worker) answer(r remote.Request) (reply remote.Reply, err error) {
	switch r.Op {
	case remote.Run:
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		began := time.Now()
		err = w.run(w.next, w.next+r.N)
		reply.Elapsed = time.Since(began)
		runtime.ReadMemStats(&after)
		reply.Allocs = after.Mallocs - before.Mallocs
		w.next += r.N
	case remote.Value:
		reply.Value, err = w.value()
	case remote.Steps:
		reply.Latency, err = w.timeSteps(r.N)
	case remote.Heap:
		reply.Bytes, err = w.weigh(r.N)
	default:
		err = fmt.Errorf("there is no operation %q", r.Op)
	}
	return reply, err
}

func (w *worker) timeSteps(n int) (remote.Latency, error) {
	times := make([]time.Duration, n)
	clear(times) // takes the page faults now
	began, last := time.Now(), time.Duration(0)
	for i := range times {
		if err := w.run(w.next, w.next+1); err != nil {
			return remote.Latency{}, err
		}
		w.next++
		now := time.Since(began)
		times[i], last = now-last, now
	}
	slices.Sort(times)
	return remote.Latency{Steps: n, Median: times[n/2], P999: times[n*999/1000], Worst: times[n-1]}, nil
}

// weigh gives the heap that n instances hold once they have had a few events.
func (w *worker) weigh(n int) (bytes int64, err error) {
	held := make([]instance, n)
	before := liveHeap()
	for i := range held {
		if held[i], err = start(w.shape, w.side); err != nil {
			return 0, err
		}
		if err := held[i].run(1, 10); err != nil {
			return 0, err
		}
	}
	defer runtime.KeepAlive(held)
	return liveHeap() - before, nil
}

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}
