package partition

import (
	"errors"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
)

// A tally counts what a commit holds.
type tally struct{ events, late, bad, outputs, timers int }

// Metrics are those of one worker. Counters count only what has been committed.
type Metrics struct {
	events, late, bad, outputs, timerSteps prometheus.Counter
	commits                                prometheus.Histogram
	lag, keys, loaded, timers              *prometheus.GaugeVec
	// Restarts counts the times that a partition has gone back to its latest commit.
	Restarts prometheus.Counter
	// Held is how many partitions the worker has.
	Held prometheus.Gauge
}

// NewMetrics registers them, unless r is nil.
func NewMetrics(r prometheus.Registerer, job string) (*Metrics, error) {
	var failures []error
	opts := func(name, help string) prometheus.Opts {
		return prometheus.Opts{Namespace: "rizzo", Name: name, Help: help, ConstLabels: prometheus.Labels{"name": job}}
	}
	counter := func(name, help string) prometheus.Counter {
		return prometheus.NewCounter(prometheus.CounterOpts(opts(name, help)))
	}
	gauges := func(name, help string) *prometheus.GaugeVec {
		return prometheus.NewGaugeVec(prometheus.GaugeOpts(opts(name, help)), []string{"partition"})
	}
	m := &Metrics{
		events:     counter("events_total", "Events that were taken from the input."),
		late:       counter("late_events_total", "Events that ran late or were dropped."),
		bad:        counter("bad_events_total", "Reports that went to JOB.bad."),
		outputs:    counter("outputs_total", "Outputs."),
		timerSteps: counter("timer_steps_total", "Steps of deadlines."),
		Restarts:   counter("restarts_total", "Times that a partition went back to its latest commit."),
		Held:       prometheus.NewGauge(prometheus.GaugeOpts(opts("partitions", "Partitions that this worker holds."))),
		lag:        gauges("lag_events", "Events that were waiting behind the latest to be read."),
		keys:       gauges("keys", "Keys that are stored."),
		loaded:     gauges("loaded_keys", "Keys that are in memory."),
		timers:     gauges("timers", "Keys that wait for a deadline, an expiry or a held event."),
		commits: prometheus.NewHistogram(prometheus.HistogramOpts{
			Namespace: "rizzo", Name: "commit_seconds", Help: "How long commits took.", ConstLabels: prometheus.Labels{"name": job},
			Buckets: prometheus.ExponentialBuckets(0.0005, 2, 14),
		}),
	}
	if r != nil {
		for _, c := range []prometheus.Collector{m.events, m.late, m.bad, m.outputs, m.timerSteps, m.Restarts, m.Held, m.lag, m.keys, m.loaded, m.timers, m.commits} {
			failures = append(failures, r.Register(c))
		}
	}
	return m, errors.Join(failures...)
}

func (m *Metrics) committed(t tally, took time.Duration) {
	m.events.Add(float64(t.events))
	m.late.Add(float64(t.late))
	m.bad.Add(float64(t.bad))
	m.outputs.Add(float64(t.outputs))
	m.timerSteps.Add(float64(t.timers))
	m.commits.Observe(took.Seconds())
}

func (m *Metrics) setLag(partition int, events uint64) {
	m.lag.WithLabelValues(strconv.Itoa(partition)).Set(float64(events))
}

func (m *Metrics) show(p *partition) {
	label := strconv.Itoa(p.number)
	m.lag.WithLabelValues(label) // so that it is there before the first event
	m.keys.WithLabelValues(label).Set(float64(p.Keys))
	m.loaded.WithLabelValues(label).Set(float64(len(p.keys)))
	m.timers.WithLabelValues(label).Set(float64(p.Timers))
}

func (m *Metrics) forget(partition int) {
	for _, gauges := range []*prometheus.GaugeVec{m.lag, m.keys, m.loaded, m.timers} {
		gauges.DeleteLabelValues(strconv.Itoa(partition))
	}
}
