package cluster

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"rizzo2go/rt/cluster/internal/lineage"
	"rizzo2go/rt/cluster/internal/partition"
	"rizzo2go/rt/cluster/internal/store"
	"rizzo2go/rt/cluster/internal/subject"
	"rizzo2go/rt/jsonl"
)

// ErrSuperseded ends the run of a worker whose job has been upgraded.
var ErrSuperseded = errors.New("a newer version of the program has taken over the job")

// A Worker runs a share of a job's partitions.
type Worker struct {
	config Config
	conn   *nats.Conn
	shared partition.Shared

	mu      sync.Mutex
	running bool
	joined  bool
	tenures map[int]*tenure
}

// New checks the config, and uses the connection only once the worker runs. That should reconnect for ever, with
// nats.MaxReconnects(-1). Call it through the NewWorker of a generated package.
func New(conn *nats.Conn, program jsonl.Program, config Config) (w *Worker, err error) {
	if err := config.complete(); err != nil {
		return nil, err
	}
	w = &Worker{config: config, conn: conn, tenures: map[int]*tenure{}}
	w.shared.MaxAhead = config.MaxAhead.Milliseconds()
	if w.shared.Program, err = partition.Describe(program); err != nil {
		return nil, err
	}
	if w.shared.Metrics, err = partition.NewMetrics(config.Metrics, config.Name); err != nil {
		return nil, err
	}
	return w, nil
}

// Run joins the job, or makes it, and works until ctx ends. It then hands its partitions over, and returns nil. It waits
// for a server that is away. Any error is a refusal that names its cause, or ErrSuperseded. A Worker runs only once.
func (w *Worker) Run(ctx context.Context) error {
	w.mu.Lock()
	again := w.running
	w.running = true
	w.mu.Unlock()
	if again {
		return errors.New("the worker has been run already")
	}
	for pause := firstPause; ; pause = min(2*pause, longestPause) {
		err := w.join(ctx)
		switch {
		case ctx.Err() != nil:
			return nil
		case err == nil:
			w.config.Logger.Info("joined", "version", w.shared.Lineage.Number, "partitions", w.shared.Job.Partitions, "replicas", w.shared.Job.Replicas)
			return w.work(ctx)
		case errors.As(err, new(store.Refusal)):
			return err
		case w.conn.IsClosed():
			return nats.ErrConnectionClosed
		case pause == longestPause: // workers that start together get in each other's way at first
			w.config.Logger.Warn("cannot join yet", "error", err)
		}
		store.Sleep(ctx, pause)
	}
}

// These are the waits before trying again.
const (
	firstPause   = 50 * time.Millisecond
	longestPause = 500 * time.Millisecond
)

func (w *Worker) join(ctx context.Context) (err error) {
	c, s := &w.config, &w.shared
	if s.Job, err = store.Open(ctx, w.conn, subject.Job(c.Name), store.Shape{Partitions: c.Partitions, Replicas: c.Replicas}, true); err != nil {
		return err
	}
	s.Lineage, err = lineage.Join(ctx, s.Job, s.Catalogue, c.settings(), lineage.Consent{Upgrade: c.Upgrade, Rollback: c.Rollback},
		func(l *lineage.Lineage) error { return partition.Rehearse(ctx, s.Job, s.Program, l) })
	return err
}

// stuckAfter is how long a healthy partition may go without a word from the server.
const stuckAfter = 20 * time.Second

// Health says what is wrong, or gives nil if the worker has joined its job and each of its partitions is at work.
func (w *Worker) Health() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	switch {
	case !w.conn.IsConnected():
		return errors.New("no server is connected")
	case !w.joined:
		return errors.New("the worker is not part of the job")
	}
	for number, t := range w.tenures {
		if silence := time.Since(*t.alive.Load()); silence > stuckAfter {
			return fmt.Errorf("partition %d has done nothing for %s", number, silence.Round(time.Second))
		}
	}
	return nil
}
