package cluster

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"

	"rizzo2go/rt/cluster/internal/lineage"
	"rizzo2go/rt/cluster/internal/partition"
	"rizzo2go/rt/cluster/internal/roster"
	"rizzo2go/rt/cluster/internal/store"
)

// A tenure is the time for which the worker holds a partition.
type tenure struct {
	end   context.CancelFunc
	alive atomic.Pointer[time.Time]
}

func (t *tenure) stir() {
	now := time.Now()
	t.alive.Store(&now)
}

// handOverLimit is how long a worker that is leaving waits for its last commits. A step may never end.
const handOverLimit = 2 * store.Patience

// work takes and releases partitions as workers come and go.
func (w *Worker) work(parent context.Context) error {
	ctx, stop := context.WithCancelCause(parent)
	defer stop(nil)
	job := w.shared.Job
	beats := make(chan *nats.Msg, 4096)
	listening, err := w.conn.ChanSubscribe(job.Under("workers"), beats)
	if err != nil {
		return err
	}
	defer func() { _ = listening.Unsubscribe() }() // it fails only on a closed connection
	self := roster.Beat{Worker: rand.Text(), Version: w.shared.Lineage.Number}
	view, ended := roster.New(self.Worker, job.Partitions, w.config.Lease), make(chan int, job.Partitions)
	ticker := time.NewTicker(view.Period())
	defer ticker.Stop()
	go w.every(ctx, time.Second, func() error { return w.checkVersion(ctx, stop) })
	go w.every(ctx, 10*time.Second, func() error { return w.trim(ctx) })

	var giveUp <-chan time.Time
	for leave := ctx.Done(); !self.Leaving || len(w.tenures) > 0; {
		select {
		case m := <-beats:
			var beat roster.Beat
			if json.Unmarshal(m.Data, &beat) == nil && beat.Worker != "" {
				view.Hear(beat, time.Now())
			}
			continue
		case <-ticker.C:
			if w.conn.IsClosed() {
				stop(nats.ErrConnectionClosed)
			}
			if shares, known := view.Shares(self.Version, time.Now()); known && ctx.Err() == nil {
				w.follow(ctx, shares, stop, ended)
			}
		case number := <-ended:
			w.change(func() { delete(w.tenures, number) })
			w.config.Logger.Info("released", "partition", number)
		case <-leave:
			leave, giveUp, self.Leaving = nil, time.After(handOverLimit), true
			w.change(func() { w.joined = false })
		case <-giveUp:
			w.change(func() { clear(w.tenures) })
		}
		self.Holds = slices.Collect(maps.Keys(w.tenures))
		beat, _ := json.Marshal(self)
		_ = w.conn.Publish(job.Under("workers"), beat) // one that is lost is like one that is late
	}
	_ = w.conn.FlushTimeout(time.Second) // without the last beat, the others wait out the lease
	if parent.Err() != nil {
		return nil
	}
	return context.Cause(ctx)
}

// change is the only way to write what Health reads. Only the goroutine of work calls it.
func (w *Worker) change(f func()) {
	w.mu.Lock()
	defer w.mu.Unlock()
	f()
	w.shared.Metrics.Held.Set(float64(len(w.tenures)))
	w.shared.Cache.Store(int64(w.config.Cache / max(1, len(w.tenures))))
}

func (w *Worker) follow(ctx context.Context, shares []roster.Share, stop context.CancelCauseFunc, ended chan<- int) {
	for number, share := range shares {
		switch t := w.tenures[number]; {
		case share == roster.Release && t != nil:
			t.end()
		case share == roster.Take && t == nil:
			held, end := context.WithCancel(ctx)
			t := &tenure{end: end}
			t.stir()
			w.change(func() { w.tenures[number] = t })
			go func() {
				defer end()
				if err := w.hold(held, number, t); err != nil {
					stop(err)
				}
				ended <- number
			}()
		}
	}
	w.change(func() { w.joined = true })
}

// hold runs a partition until ctx ends or another worker takes it. The error is one that ends the worker.
func (w *Worker) hold(ctx context.Context, number int, t *tenure) error {
	log := w.config.Logger.With("partition", number)
	log.Info("taking")
	for pause := firstPause; ; pause = min(2*pause, longestPause) {
		began := time.Now()
		err := partition.Run(ctx, &w.shared, number, t.stir)
		switch {
		case errors.Is(err, store.ErrNewer):
			return ErrSuperseded
		case errors.As(err, new(store.Refusal)):
			return err
		case ctx.Err() != nil:
			return nil
		}
		if w.shared.Metrics.Restarts.Inc(); errors.Is(err, store.ErrFenced) { // the roster says whether to try again
			log.Warn("fenced off", "error", err)
			return nil
		}
		if time.Since(began) > 10*longestPause {
			pause = firstPause
		}
		log.Warn("going back to the latest commit", "error", err)
		store.Sleep(ctx, pause)
	}
}

// every repeats a chore, which can wait if it fails.
func (w *Worker) every(ctx context.Context, period time.Duration, chore func() error) {
	for store.Sleep(ctx, period) {
		if err := chore(); err != nil && ctx.Err() == nil {
			w.config.Logger.Debug("a chore failed", "error", err)
		}
	}
}

func (w *Worker) checkVersion(ctx context.Context, stop context.CancelCauseFunc) error {
	versions, _, err := lineage.Versions(ctx, w.shared.Job)
	if len(versions) > w.shared.Lineage.Number {
		stop(ErrSuperseded)
	}
	return err
}

// trim falls to whoever holds the first partition.
func (w *Worker) trim(ctx context.Context) error {
	w.mu.Lock()
	_, ours := w.tenures[0]
	w.mu.Unlock()
	if !ours {
		return nil
	}
	return errors.Join(w.shared.Job.TrimInput(ctx), w.shared.Job.TrimOutput(ctx, w.config.Retain))
}
