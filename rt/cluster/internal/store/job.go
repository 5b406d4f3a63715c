package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"rizzo2go/rt/cluster/internal/subject"
)

// A Refusal is an error that trying again will not mend.
type Refusal struct{ error }

// Refusef makes a Refusal.
func Refusef(format string, args ...any) error { return Refusal{fmt.Errorf(format, args...)} }

func (r Refusal) Unwrap() error { return r.error }

// Patience is how long one request may take.
const Patience = 5 * time.Second

// briefPatience is for the small requests that a partition makes when it starts. One that is made during an election is
// never answered, so waiting for it only adds to the time that a failure costs.
const briefPatience = 1500 * time.Millisecond

const (
	// format is that of everything under JOB.state, apart from the instances, which have their own.
	format        = "1"
	formatKey     = "rizzo2go.format"
	partitionsKey = "rizzo2go.partitions"

	defaultPartitions = 16
	// MaxPartitions lets one batch hold a message for each.
	MaxPartitions = 512
	// headerRoom is the part of a message's size that is left for its headers.
	headerRoom = 64 << 10
)

// A Shape is what is settled when a job's streams are made. A zero field takes the job's own value, or the default.
type Shape struct{ Partitions, Replicas int }

// A Job is the streams of one. It may be shared between goroutines.
type Job struct {
	subject.Job
	Shape
	// MaxData is the most bytes in the body of a message.
	MaxData int

	conn          *nats.Conn
	js            jetstream.JetStream
	input, output jetstream.Stream
	sending       sync.Mutex
	batchLimit    atomic.Int64
}

// Open finds a job's streams. If create is set, it makes those that are missing.
func Open(ctx context.Context, conn *nats.Conn, name subject.Job, want Shape, create bool) (*Job, error) {
	if err := checkServer(conn); err != nil {
		return nil, err
	}
	js, err := jetstream.New(conn, jetstream.WithDefaultTimeout(Patience))
	if err != nil {
		return nil, err
	}
	j := &Job{Job: name, conn: conn, js: js, MaxData: min(int(conn.MaxPayload()), 1<<20) - headerRoom}
	j.batchLimit.Store(defaultBatchLimit)
	replicas := 1
	if conn.ConnectedClusterName() != "" {
		replicas = 3
	}
	// The first stream settles the shape, so workers that start together with different flags cannot make half a job each.
	if j.output, err = j.stream(ctx, create, jetstream.StreamConfig{
		Name: name.OutputStream(), Subjects: []string{name.Under("out.>"), name.Under("bad.>"), name.Under("state.>")},
		Replicas: cmp.Or(want.Replicas, replicas), AllowAtomicPublish: true, AllowRollup: true, AllowMsgTTL: true, AllowDirect: true,
		Metadata: map[string]string{formatKey: format, partitionsKey: strconv.Itoa(cmp.Or(want.Partitions, defaultPartitions))},
	}); err != nil {
		return nil, err
	}
	if err := j.adopt(j.output.CachedInfo().Config, want); err != nil {
		return nil, err
	}
	route := &jetstream.SubjectTransformConfig{
		Source:      name.Under("in.*.*"),
		Destination: name.Under(fmt.Sprintf("part.{{partition(%d,2)}}.{{wildcard(1)}}.{{wildcard(2)}}", j.Partitions)),
	}
	if j.input, err = j.stream(ctx, create, jetstream.StreamConfig{
		Name: name.InputStream(), Subjects: []string{name.Under("in.>"), name.Under("part.*.clock")}, SubjectTransform: route,
		Replicas: j.Replicas, AllowAtomicPublish: true, Metadata: map[string]string{formatKey: format},
	}); err != nil {
		return nil, err
	}
	if found := j.input.CachedInfo().Config.SubjectTransform; found == nil || *found != *route {
		return nil, Refusef("the stream %s does not divide events into the job's %d partitions", name.InputStream(), j.Partitions)
	}
	return j, nil
}

func checkServer(conn *nats.Conn) error {
	var major, minor int
	version := conn.ConnectedServerVersion()
	if _, err := fmt.Sscanf(version, "%d.%d", &major, &minor); err != nil {
		return errors.New("no server is connected")
	}
	if major < 2 || major == 2 && minor < 15 {
		return Refusef("the server is nats-server %s, and a job needs the atomic batches of 2.15 or later", version)
	}
	if enabled, _ := conn.ConnectedServerJetStream(); !enabled && conn.ConnectedClusterName() == "" && conn.IsConnected() {
		return Refusef("the server has no JetStream; start it with -js")
	}
	if conn.MaxPayload() < 2*headerRoom {
		return Refusef("the server's max_payload is %d bytes, and a job needs at least %d", conn.MaxPayload(), 2*headerRoom)
	}
	return nil
}

func (j *Job) stream(ctx context.Context, create bool, config jetstream.StreamConfig) (jetstream.Stream, error) {
	ctx, cancel := context.WithTimeout(ctx, Patience)
	defer cancel()
	s, err := j.js.Stream(ctx, config.Name)
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		if !create {
			return nil, Refusef("the server has no job %s; start a worker first, with the same command but no data files", j.Job)
		}
		s, err = j.js.CreateStream(ctx, config)
	}
	switch code := errorCode(err); {
	case code == noJetStream, code == noJetStreamForAccount, code == subjectsOverlap, code == noReplicas, code == invalidConfig:
		return nil, Refusef("cannot make the stream %s: %w", config.Name, err)
	case err != nil:
		return nil, fmt.Errorf("the stream %s: %w", config.Name, err)
	}
	switch found := s.CachedInfo().Config.Metadata[formatKey]; found {
	case format:
		return s, nil
	case "":
		return nil, Refusef("the stream %s exists and is not a job's; choose another --name", config.Name)
	default:
		return nil, Refusef("the job %s has format %s, and this program knows format %s; build it with a newer rizzo2go", j.Job, found, format)
	}
}

func (j *Job) adopt(config jetstream.StreamConfig, want Shape) (err error) {
	j.Replicas = config.Replicas
	switch j.Partitions, err = strconv.Atoi(config.Metadata[partitionsKey]); {
	case err != nil || j.Partitions < 1 || j.Partitions > MaxPartitions:
		return Refusef("the stream %s does not say how many partitions the job has", config.Name)
	case want.Partitions != 0 && want.Partitions != j.Partitions:
		return Refusef("the job %s has --partitions=%d, and this run has %d; that is settled when a job is made", j.Job, j.Partitions, want.Partitions)
	case want.Replicas != 0 && want.Replicas != j.Replicas:
		return Refusef("the job %s has --replicas=%d, and this run has %d; give the same, or leave the flag out", j.Job, j.Replicas, want.Replicas)
	case config.MaxAge > 0 || config.MaxMsgsPerSubject > 0 || config.Retention != jetstream.LimitsPolicy ||
		config.Discard == jetstream.DiscardOld && (config.MaxMsgs > 0 || config.MaxBytes > 0):
		return Refusef("the stream %s has a limit that would delete state or outputs; remove it, and use --retain", config.Name)
	}
	return nil
}

// The server's error codes.
const (
	noJetStreamForAccount = 10039
	invalidConfig         = 10052
	subjectsOverlap       = 10065
	wrongLastSequence     = 10071
	noReplicas            = 10074
	noJetStream           = 10076
	batchTooLarge         = 10199
	duplicateInBatch      = 10201
)

func errorCode(err error) jetstream.ErrorCode {
	if api := new(jetstream.APIError); errors.As(err, &api) {
		return api.ErrorCode
	}
	return 0
}

// Sleep reports whether the time passed before ctx ended.
func Sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(d):
		return true
	}
}
