package store

import (
	"bytes"
	"context"
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// ErrFenced says that another worker has written to the partition since this one did.
var ErrFenced = errors.New("another worker has taken the partition")

// A Record ends each batch of a partition.
type Record struct {
	Version  int             // of the program, which never falls
	Position uint64          // of the latest message of the input that has been dealt with
	Progress json.RawMessage `json:",omitempty"` // the partition's own
	// Pieces is not 0 while a spill is being written out, and Written counts its messages that have been.
	Pieces, Written int `json:",omitempty"`
}

// A Log is one worker's hold on one partition. After an error it is of no more use, since a write may or may not have
// happened. A new Claim settles that: whatever has not arrived by then never will.
type Log struct {
	Record
	job       *Job
	partition int
	last      uint64 // the sequence number of Record
}

// ErrNewer says that a later version of the program has written to the partition.
var ErrNewer = errors.New("a newer version of the program has taken the partition")

// Claim takes a partition from whoever has it, and finishes a commit that they left half written.
func (j *Job) Claim(ctx context.Context, partition, version int) (*Log, error) {
	found, err := j.Latest(ctx, j.Commit(partition))
	if err != nil {
		return nil, err
	}
	stored := found[j.Commit(partition)]
	l := &Log{job: j, partition: partition, last: stored.Sequence}
	if l.last != 0 {
		if err := json.Unmarshal(stored.Data, &l.Record); err != nil {
			return nil, fmt.Errorf("%s is damaged: %w", stored.Subject, err)
		}
	}
	if l.Version > version {
		return nil, ErrNewer
	}
	l.Version = version
	if err := l.write(ctx, nil, l.Record); err != nil || l.Pieces == 0 {
		return l, err
	}
	data, err := Reader(l.Latest).Join(ctx, nil, l.spillSubject(), l.Pieces)
	if err != nil {
		return nil, err
	}
	var messages []Message
	if err := gob.NewDecoder(bytes.NewReader(data)).Decode(&messages); err != nil || l.Written > len(messages) {
		return nil, fmt.Errorf("%s is damaged", l.spillSubject())
	}
	return l, l.unspill(ctx, messages)
}

// write is one batch.
func (l *Log) write(ctx context.Context, messages []Message, record Record) error {
	data, err := json.Marshal(record)
	if err != nil {
		return err
	}
	last, err := l.job.publish(ctx, append(slices.Clip(messages), l.fence(Put(l.job.Commit(l.partition), data))))
	if errorCode(err) == wrongLastSequence {
		return ErrFenced
	}
	if err == nil {
		l.Record, l.last = record, last
	}
	return err
}

// Commit writes all the messages, and moves the position, as one step. If they are too many for a batch, it spills: it
// stores them all as data, commits to that, and then writes them out batch by batch, counting as it goes.
func (l *Log) Commit(ctx context.Context, messages []Message, position uint64, progress []byte) error {
	record := Record{Version: l.Version, Position: position, Progress: progress}
	if l.fitting(messages) == len(messages) {
		return l.write(ctx, messages, record)
	}
	var data bytes.Buffer
	if err := gob.NewEncoder(&data).Encode(messages); err != nil {
		return err
	}
	pieces := l.job.Cut(l.spillSubject(), data.Bytes())
	record.Pieces = len(pieces)
	for n := l.fitting(pieces); n < len(pieces); n = l.fitting(pieces) {
		if err := l.write(ctx, pieces[:n], l.Record); err != nil {
			return err
		}
		pieces = pieces[n:]
	}
	if err := l.write(ctx, pieces, record); err != nil {
		return err
	}
	return l.unspill(ctx, messages)
}

func (l *Log) spillSubject() string { return l.job.State(l.partition) + "spill" }

func (l *Log) unspill(ctx context.Context, messages []Message) error {
	for l.Pieces > 0 {
		record, rest := l.Record, messages[l.Written:]
		n := l.fitting(rest)
		if record.Written += n; n == len(rest) {
			record.Pieces, record.Written = 0, 0
		}
		if err := l.write(ctx, rest[:n], record); err != nil {
			return err
		}
	}
	// The bound spares the spill of a later owner.
	return l.job.output.Purge(ctx, jetstream.WithPurgeSubject(l.spillSubject()+".*"), jetstream.WithPurgeSequence(l.last))
}

// fitting gives how many of the messages go in one batch.
func (l *Log) fitting(messages []Message) (n int) {
	for size := 0; n < min(len(messages), l.job.BatchLimit()-1) && size < 2*BatchBytes; n++ {
		size += messages[n].Size()
	}
	return n
}

var errBehind = errors.New("no replica has the latest commit")

// Latest is Job.Latest as of the latest commit. With no subjects, it checks that the partition is still held.
func (l *Log) Latest(ctx context.Context, subjects ...string) (map[string]Stored, error) {
	commit := l.job.Commit(l.partition)
	subjects = append(slices.Clip(subjects), commit)
	for pause := time.Millisecond; ; pause *= 2 {
		found, err := l.job.Latest(ctx, subjects...)
		switch sequence := found[commit].Sequence; {
		case err != nil:
			return nil, err
		case l.overtaken(sequence):
			return nil, ErrFenced
		case sequence >= l.last:
			return found, nil
		case pause > Patience || !Sleep(ctx, pause):
			return nil, errBehind
		}
	}
}

// Subjects lists those that match a filter, as of the latest commit. Some may have been removed.
func (l *Log) Subjects(ctx context.Context, filter string) ([]string, error) {
	s, err := l.job.js.Stream(ctx, l.job.OutputStream()) // a handle keeps what it reads, so this one is not shared
	if err != nil {
		return nil, err
	}
	info, err := s.Info(ctx, jetstream.WithSubjectFilter(filter))
	if err != nil {
		return nil, err
	}
	if s.CachedInfo().State.LastSeq < l.last || info.State.LastSeq < l.last {
		return nil, errBehind
	}
	return slices.Collect(maps.Keys(info.State.Subjects)), nil
}

// Sequence gives that of the latest commit.
func (l *Log) Sequence() uint64 { return l.last }
