package cluster

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"rizzo2go/rt/cluster/internal/lineage"
	"rizzo2go/rt/cluster/internal/store"
	"rizzo2go/rt/cluster/internal/subject"
	"rizzo2go/rt/internal/stamp"
)

// A Config holds what a built worker takes as flags, under the same names. Only Name is needed.
type Config struct {
	Name string
	// Partitions and Replicas are settled by the worker that makes the job. The defaults are 16, and 3 on a cluster.
	Partitions, Replicas int

	// All workers of a job must agree on these.
	Time, TimeFormat, Zone string
	Late                   string // "now", "drop" or "error"
	Lateness, Expire       time.Duration
	Idle                   time.Duration // 10 seconds by default, or negative for never

	Upgrade  bool
	Rollback string // "program" or "state"

	Cache    int           // keys in memory; 100,000 by default
	Lease    time.Duration // 4 seconds by default
	MaxAhead time.Duration // 1 hour by default
	Retain   time.Duration // 7 days by default

	Logger  *slog.Logger          // slog.Default by default
	Metrics prometheus.Registerer // none by default
}

// complete checks the config, and fills in its defaults.
func (c *Config) complete() error {
	if err := subject.Job(c.Name).Check(); err != nil {
		return err
	}
	if _, err := stamp.New(c.TimeFormat, c.Zone, 0, time.Now()); err != nil {
		return err
	}
	switch {
	case c.Partitions < 0 || c.Partitions > store.MaxPartitions:
		return fmt.Errorf("--partitions must be from 1 to %d", store.MaxPartitions)
	case c.Replicas < 0 || c.Replicas > 5:
		return errors.New("--replicas must be from 1 to 5")
	case !slices.Contains([]string{"", "now", "drop", "error"}, c.Late):
		return errors.New("--late takes now, drop or error")
	case !slices.Contains([]string{"", "program", "state"}, c.Rollback):
		return errors.New("--rollback takes program or state")
	case c.Time == "" && (c.TimeFormat+c.Zone+c.Late != "" || c.Lateness != 0 || c.Idle != 0):
		return errors.New("--time-format, --zone, --late, --lateness and --idle need --time, which names the field that holds each event's time")
	case min(c.Lateness, c.Expire, c.MaxAhead, c.Retain) < 0 || c.Cache < 0:
		return errors.New("--lateness, --expire, --max-ahead, --retain and --cache cannot be negative")
	case c.Lease != 0 && c.Lease < time.Second/2:
		return errors.New("--lease must be at least 500ms")
	}
	c.Late, c.Idle = cmp.Or(c.Late, "now"), cmp.Or(c.Idle, 10*time.Second)
	c.Cache, c.Lease = cmp.Or(c.Cache, 100_000), cmp.Or(c.Lease, 4*time.Second)
	c.MaxAhead, c.Retain = cmp.Or(c.MaxAhead, time.Hour), cmp.Or(c.Retain, 7*24*time.Hour)
	c.Logger = cmp.Or(c.Logger, slog.Default()).With("job", c.Name)
	return nil
}

func (c *Config) settings() lineage.Settings {
	s := lineage.Settings{
		Time: c.Time, TimeFormat: c.TimeFormat, Zone: c.Zone, Late: c.Late,
		Lateness: c.Lateness.Milliseconds(), Expire: c.Expire.Milliseconds(), Idle: c.Idle.Milliseconds(),
	}
	if c.Idle < 0 {
		s.Idle = -1
	}
	return s
}
