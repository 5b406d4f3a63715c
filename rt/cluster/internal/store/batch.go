package store

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"strconv"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// A Message is one to write.
type Message struct {
	Subject string
	Header  []string // names and values in turn
	Data    []byte
}

// Size is about what the message takes on the wire.
func (m Message) Size() int {
	size := len(m.Subject) + len(m.Data)
	for _, text := range m.Header {
		size += len(text)
	}
	return size
}

var (
	replacing = []string{jetstream.MsgRollup, jetstream.MsgRollupSubject}
	removing  = []string{jetstream.MsgRollup, jetstream.MsgRollupSubject, jetstream.MsgTTLHeader, "1s"}
)

// Put gives the message that replaces all that a subject holds. It must be the first for its subject in a batch.
func Put(subject string, data []byte) Message { return Message{subject, replacing, data} }

// Remove is Put of an empty message, which the server soon deletes. Reads treat it as absent meanwhile.
func Remove(subject string) Message { return Message{subject, removing, nil} }

const (
	defaultBatchLimit = 1000
	// BatchBytes is the size at which a batch should end.
	BatchBytes = 4 << 20
)

// BatchLimit gives the most messages in a batch. It falls if the server turns out to allow fewer.
func (j *Job) BatchLimit() int { return int(j.batchLimit.Load()) }

// publish writes all the messages or none, and gives the sequence number of the last. After an error other than the
// server's own, either may be so.
func (j *Job) publish(ctx context.Context, messages []Message) (uint64, error) {
	replies, err := j.newInbox(16)
	if err != nil {
		return 0, err
	}
	defer replies.close()
	if err := j.transmit(messages, replies.Subject); err != nil {
		return 0, err
	}
	ctx, cancel := context.WithTimeout(ctx, Patience)
	defer cancel()
	for {
		reply, err := replies.next(ctx)
		if err != nil {
			return 0, fmt.Errorf("no answer to a write: %w", err)
		}
		var ack struct {
			Error    *jetstream.APIError
			Sequence uint64 `json:"seq"`
		}
		switch err := json.Unmarshal(reply.Data, &ack); {
		case err != nil: // a subscriber may answer too
		case ack.Error != nil:
			if ack.Error.ErrorCode == batchTooLarge {
				j.batchLimit.Store(int64(max(2, len(messages)/2)))
			}
			return 0, ack.Error
		case ack.Sequence != 0:
			return ack.Sequence, nil
		}
	}
}

// transmit sends one batch at a time, so a worker takes up only one of the 50 that a stream may have open.
func (j *Job) transmit(messages []Message, inbox string) error {
	j.sending.Lock()
	defer j.sending.Unlock()
	id, msg := []string{strconv.FormatUint(rand.Uint64(), 36)}, nats.Msg{Header: nats.Header{}}
	for i, m := range messages {
		clear(msg.Header)
		for at := 0; at < len(m.Header); at += 2 {
			msg.Header[m.Header[at]] = m.Header[at+1 : at+2]
		}
		if len(messages) > 1 {
			msg.Header["Nats-Batch-Id"], msg.Header["Nats-Batch-Sequence"] = id, []string{strconv.Itoa(i + 1)}
		}
		if i == len(messages)-1 {
			if msg.Reply = inbox; i > 0 {
				msg.Header.Set("Nats-Batch-Commit", "1")
			}
		}
		msg.Subject, msg.Data = m.Subject, m.Data
		if err := j.conn.PublishMsg(&msg); err != nil {
			return err
		}
	}
	return nil
}

// ErrConflict says that a subject has been written since it was read.
var ErrConflict = errors.New("another worker wrote first")

// Swap replaces the message of a subject, if that has the given sequence number, or 0 for none.
func (j *Job) Swap(ctx context.Context, subject string, last uint64, data []byte) error {
	_, err := j.publish(ctx, []Message{guarded(Put(subject, data), last)})
	if errorCode(err) == wrongLastSequence {
		return ErrConflict
	}
	return err
}

func guarded(m Message, last uint64) Message {
	m.Header = append([]string{jetstream.ExpectedLastSubjSeqHeader, strconv.FormatUint(last, 10)}, m.Header...)
	return m
}

// Write stores one message with no guard.
func (j *Job) Write(ctx context.Context, m Message) error {
	_, err := j.publish(ctx, []Message{m})
	return err
}

// sendPatience is well within the 2 minutes for which the server remembers the id of a message.
const sendPatience = time.Minute

// Send adds events to the input, once and in order, even if it has to try again.
func (j *Job) Send(ctx context.Context, events []Message) error {
	for len(events) > 0 {
		batch := events[:min(len(events), j.BatchLimit())]
		switch err := j.sendBatch(ctx, batch); {
		case err == nil:
			events = events[len(batch):]
		case errorCode(err) != batchTooLarge || len(batch) <= j.BatchLimit():
			return err
		}
	}
	return nil
}

func (j *Job) sendBatch(ctx context.Context, batch []Message) error {
	last := &batch[len(batch)-1]
	defer func(plain []string) { last.Header = plain }(last.Header)
	last.Header = append([]string{jetstream.MsgIDHeader, j.conn.NewInbox()}, last.Header...)
	return insist(ctx, func() error {
		if _, err := j.publish(ctx, batch); errorCode(err) != duplicateInBatch {
			return err
		}
		return nil
	})
}

// Mark sends a message to a partition's clock, and gives its sequence number. It may arrive twice, which does no harm.
func (j *Job) Mark(ctx context.Context, partition int, time []byte) (sequence uint64, err error) {
	err = insist(ctx, func() error {
		sequence, err = j.publish(ctx, []Message{{Subject: j.Clock(partition), Data: time}})
		return err
	})
	return sequence, err
}

func insist(ctx context.Context, try func() error) error {
	for limit := time.Now().Add(sendPatience); ; {
		if err := try(); err == nil || errorCode(err) == batchTooLarge || time.Now().After(limit) || !Sleep(ctx, Patience/20) {
			return err
		}
	}
}
