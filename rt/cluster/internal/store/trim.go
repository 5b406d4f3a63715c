package store

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// End gives the latest sequence number of the outputs and the state.
func (j *Job) End(ctx context.Context) (uint64, error) {
	s, err := j.js.Stream(ctx, j.OutputStream())
	if err != nil {
		return 0, err
	}
	return s.CachedInfo().State.LastSeq, nil
}

// CheckInput sees that the input reaches a position that has been committed.
func (j *Job) CheckInput(ctx context.Context, position uint64) error {
	ctx, cancel := context.WithTimeout(ctx, briefPatience)
	defer cancel()
	s, err := j.js.Stream(ctx, j.InputStream())
	if err == nil && s.CachedInfo().State.LastSeq < position {
		return fmt.Errorf("the stream %s ends at message %d, and this partition has read up to %d; it has lost messages, or been made anew",
			j.InputStream(), s.CachedInfo().State.LastSeq, position)
	}
	return err
}

// slack is how far a quiet partition may hold up the deletion of events.
const slack = 10_000

// TrimInput deletes the events that every partition is past. It goes by commit records alone, where an old answer only
// deletes less. So a quiet partition is sent an empty message, to move its position.
func (j *Job) TrimInput(ctx context.Context) error {
	positions := make([]uint64, j.Partitions)
	for p := range positions {
		found, err := j.Latest(ctx, j.Commit(p))
		if err != nil {
			return err
		}
		var record Record
		_ = json.Unmarshal(found[j.Commit(p)].Data, &record) // without one, the position is 0
		positions[p] = record.Position
	}
	var nudges []Message
	for p, position := range positions {
		if slices.Max(positions)-position > slack {
			nudges = append(nudges, Message{Subject: j.Clock(p)})
		}
	}
	if least := slices.Min(positions); least > 0 {
		if err := j.input.Purge(ctx, jetstream.WithPurgeSequence(least+1)); err != nil {
			return err
		}
	}
	return j.Send(ctx, nudges)
}

// TrimOutput deletes the outputs and bad events that are older than retain. The stream cannot have a maximum age, since it
// holds the state too. A purge looks at every subject, so it waits until there is a fair amount to delete.
func (j *Job) TrimOutput(ctx context.Context, retain time.Duration) error {
	for _, filter := range []string{j.Under("out.>"), j.Under("bad.>")} {
		oldest, err := j.get(ctx, map[string]any{"next_by_subj": filter, "seq": 1, "batch": 1})
		if err == nil && len(oldest) > 0 && time.Since(oldest[0].Time) > retain+retain/50 {
			err = j.purgeBefore(ctx, filter, time.Now().Add(-retain))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (j *Job) purgeBefore(ctx context.Context, filter string, before time.Time) error {
	kept, err := j.get(ctx, map[string]any{"start_time": before, "batch": 1})
	if err == nil && len(kept) == 0 { // all are old, so the latest commit will do as a bound
		kept, err = j.get(ctx, map[string]any{"multi_last": []string{j.Under("state.*.commit")}, "up_to_time": before})
	}
	if len(kept) == 0 {
		return err
	}
	return j.output.Purge(ctx, jetstream.WithPurgeSubject(filter), jetstream.WithPurgeSequence(kept[len(kept)-1].Sequence))
}
