package store

import (
	"context"
	"encoding/json"
	"fmt"
	"strconv"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// A Stored is a message that has been read.
type Stored struct {
	Subject  string
	Sequence uint64
	Time     time.Time // when the stream took it
	Data     []byte
}

// Latest reads the last message of each subject, all as of one moment. That moment may have passed.
func (j *Job) Latest(ctx context.Context, subjects ...string) (map[string]Stored, error) {
	list, err := j.get(ctx, map[string]any{"multi_last": subjects})
	found := make(map[string]Stored, len(list))
	for _, m := range list {
		if len(m.Data) > 0 {
			found[m.Subject] = m
		}
	}
	return found, err
}

// Scan reads some of the messages that match a filter and come after a sequence number. It gives none at the end.
func (j *Job) Scan(ctx context.Context, filter string, after uint64) ([]Stored, error) {
	return j.get(ctx, map[string]any{"next_by_subj": filter, "seq": after + 1, "batch": 256, "max_bytes": BatchBytes})
}

// maxAnswers is the most messages that the server gives for one request.
const maxAnswers = 1024

// get makes a direct request for many messages, which package jetstream has no call for.
func (j *Job) get(ctx context.Context, request map[string]any) (found []Stored, err error) {
	body, err := json.Marshal(request)
	if err != nil {
		return nil, err
	}
	replies, err := j.newInbox(maxAnswers + 1)
	if err != nil {
		return nil, err
	}
	defer replies.close()
	if err := j.conn.PublishRequest(jetstream.DefaultAPIPrefix+"DIRECT.GET."+j.OutputStream(), replies.Subject, body); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, Patience)
	defer cancel()
	for previous := "0"; ; {
		m, err := replies.next(ctx)
		if err != nil {
			return nil, fmt.Errorf("no answer to a read: %w", err)
		}
		switch status := m.Header.Get("Status"); {
		case status == "404" && len(found) == 0:
			return nil, nil
		case status != "" && status != "204":
			return nil, fmt.Errorf("a read failed: %s %s", status, m.Header.Get("Description"))
		case len(found) > 0 && m.Header.Get(jetstream.LastSequenceHeader) != previous,
			len(found) == 0 && request["multi_last"] != nil && m.Header.Get(jetstream.LastSequenceHeader) != previous:
			return nil, fmt.Errorf("the answer to a read has a gap after message %s", previous)
		case status == "204":
			return found, nil
		}
		previous = m.Header.Get(jetstream.SequenceHeader)
		sequence, err := strconv.ParseUint(previous, 10, 64)
		if err != nil {
			return nil, fmt.Errorf("the answer to a read has no sequence number: %w", err)
		}
		at, err := time.Parse(time.RFC3339Nano, m.Header.Get(jetstream.TimeStampHeaer))
		if err != nil {
			return nil, fmt.Errorf("the answer to a read has no time: %w", err)
		}
		found = append(found, Stored{m.Header.Get(jetstream.SubjectHeader), sequence, at, m.Data})
	}
}

// A Reader is Job.Latest or Log.Latest.
type Reader func(ctx context.Context, subjects ...string) (map[string]Stored, error)

// Piece gives the subject of one piece of something that is too large for a message.
func Piece(subject string, n int) string { return subject + "." + strconv.Itoa(n) }

// Cut gives the messages that store data in pieces.
func (j *Job) Cut(subject string, data []byte) (pieces []Message) {
	for ; len(data) > 0; data = data[min(len(data), j.MaxData):] {
		pieces = append(pieces, Put(Piece(subject, len(pieces)), data[:min(len(data), j.MaxData)]))
	}
	return pieces
}

// Join appends the pieces that Cut gave. It leaves out any that is missing, so the caller must check the whole.
func (read Reader) Join(ctx context.Context, data []byte, subject string, pieces int) ([]byte, error) {
	for n := range pieces {
		found, err := read(ctx, Piece(subject, n))
		if err != nil {
			return nil, err
		}
		data = append(data, found[Piece(subject, n)].Data...)
	}
	return data, nil
}
