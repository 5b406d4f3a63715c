package command

import (
	"context"
	_ "embed"
	"errors"
	"flag"
	"fmt"
	"log/slog"
	"math"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"rizzo2go/rt/cluster"
	"rizzo2go/rt/internal/emit"
	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/keep"
)

//go:embed usage.txt
var usage string

// Main takes the arguments after the program's name, and gives the exit status.
func Main(p jsonl.Program, args []string) int {
	c, err := parse(args)
	if errors.Is(err, flag.ErrHelp) || c == nil && slices.ContainsFunc(args, isHelp) {
		keep.Main(p, []string{"--help"})
		fmt.Print(usage)
		return emit.Fine
	}
	if err != nil {
		fmt.Fprintf(os.Stderr, "error: %v\nSee '%s --help'.\n", err, filepath.Base(os.Args[0]))
		return emit.Misused
	}
	if c == nil {
		return keep.Main(p, args)
	}
	debug.SetMaxStack(math.MaxInt32) // structural recursion is as deep as its data
	return emit.UntilInterrupt(func(ctx context.Context) int {
		sink := emit.NewSink(os.Stdout, os.Stderr)
		defer sink.Close()
		return sink.Conclude(c.run(ctx, p, sink), false)
	})
}

func isHelp(arg string) bool { return slices.Contains([]string{"-h", "--h", "-help", "--help"}, arg) }

func (c *call) run(ctx context.Context, p jsonl.Program, sink *emit.Sink) error {
	level := &slog.HandlerOptions{Level: slog.LevelInfo}
	if c.sends() {
		level.Level = slog.LevelWarn
	}
	if c.Logger = slog.New(slog.NewTextHandler(os.Stderr, level)); c.log == "json" {
		c.Logger = slog.New(slog.NewJSONHandler(os.Stderr, level))
	}
	if c.sends() && c.works() && c.MaxAhead == 0 { // reading the files has a guard of its own
		c.MaxAhead = longest
	}
	if _, err := cluster.New(nil, p, c.Config); err != nil { // before anything is started
		return emit.Misuse{Cause: err}
	}
	options, err := c.options()
	if err != nil {
		return err
	}
	if c.url == embedded {
		server, stop, err := c.startServer()
		if err != nil {
			return err
		}
		defer stop()
		options = append(options, nats.InProcessServer(server))
	}
	conn, err := c.connect(ctx, options)
	if err != nil {
		return err
	}
	defer conn.Close()
	if !c.works() {
		return c.send(ctx, conn, p, sink)
	}
	return c.work(ctx, conn, p, sink)
}

func (c *call) work(ctx context.Context, conn *nats.Conn, p jsonl.Program, sink *emit.Sink) error {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	if c.Metrics = registry; c.url == embedded && c.Lease == 0 && c.listen == "" { // no other worker can come
		c.Lease = time.Second / 2
	}
	worker, err := cluster.New(conn, p, c.Config)
	if err != nil {
		return err
	}
	if c.metrics != "" {
		listener, err := net.Listen("tcp", c.metrics)
		if err != nil {
			return fmt.Errorf("--metrics: %w", err)
		}
		defer listener.Close()
		c.Logger.Info("serving /metrics and /healthz", "address", listener.Addr().String())
		go serveMetrics(listener, registry, worker)
	}
	if !c.sends() {
		if err = worker.Run(ctx); errors.Is(err, cluster.ErrSuperseded) {
			c.Logger.Info("stopping", "reason", err)
			return nil
		}
		return err
	}
	// The worker's end ends the client, and the other way round.
	both, stop := context.WithCancel(ctx)
	worked := make(chan error, 1)
	go func() {
		worked <- worker.Run(both)
		stop()
	}()
	for worker.Health() != nil && both.Err() == nil {
		time.Sleep(10 * time.Millisecond)
	}
	err = c.send(both, conn, p, sink)
	stop()
	if failure := <-worked; failure != nil {
		return failure
	}
	return err
}

func serveMetrics(listener net.Listener, registry *prometheus.Registry, worker *cluster.Worker) {
	mux := http.NewServeMux()
	mux.Handle("GET /metrics", promhttp.HandlerFor(registry, promhttp.HandlerOpts{}))
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) {
		if err := worker.Health(); err != nil {
			http.Error(w, err.Error(), http.StatusServiceUnavailable)
		} else {
			fmt.Fprintln(w, "ok")
		}
	})
	_ = (&http.Server{Handler: mux, ReadHeaderTimeout: 10 * time.Second}).Serve(listener) // until the listener is closed
}
