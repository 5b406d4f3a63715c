package partition

import (
	"context"
	"encoding/binary"
	"errors"
	"hash/crc32"

	"rizzo2go/rt/cluster/internal/store"
)

// A snapshot is all that is stored of a key.
type snapshot struct {
	version int
	long    string // as in subject.Key
	indexed int64  // the time of its entry in the agenda, or never
	held    []event
	life
}

// A life is the part of a key that expiry forgets.
type life struct {
	instance            []byte
	steps               int64 // 0 if there is no instance
	lastEvent, lastStep int64
	deadline            int64
	stalled             bool // the step of that deadline fails
}

// headSize bounds the first message of a snapshot, so that a group of them is a small answer.
const headSize = 16 << 10

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// appendTo appends a checksum, room for a number of further pieces, and the snapshot's fields. The slice must be empty.
func (s *snapshot) appendTo(b []byte) []byte {
	b = binary.BigEndian.AppendUint64(b, 0)
	var stalled int64
	if s.stalled {
		stalled = 1
	}
	for _, n := range []int64{int64(s.version), s.indexed, s.steps, s.lastEvent, s.lastStep, s.deadline, stalled} {
		b = appendInt(b, n)
	}
	b = appendText(appendText(b, s.long), s.instance)
	for _, e := range s.held {
		b = appendText(appendText(appendInt(appendInt(b, e.time), int64(e.sequence)), e.input), e.value)
	}
	binary.BigEndian.PutUint32(b, crc32.Checksum(b[8:], castagnoli))
	return b
}

// messages gives those that store the snapshot under a subject of its own. The head comes last.
func (s *snapshot) messages(job *store.Job, subject string) []store.Message {
	b := s.appendTo(make([]byte, 0, 64+len(s.instance)))
	cut := min(len(b), headSize)
	pieces := job.Cut(subject, b[cut:])
	binary.BigEndian.PutUint32(b[4:], uint32(len(pieces)))
	return append(pieces, store.Put(subject, b[:cut]))
}

var errDamaged = errors.New("the key's saved state is damaged")

// maxPieces keeps a damaged count from costing billions of reads.
const maxPieces = 1 << 16

// readSnapshot reads what messages gave, and the number of further pieces.
func readSnapshot(ctx context.Context, read store.Reader, head store.Stored) (s snapshot, pieces int, err error) {
	if len(head.Data) < 8 || binary.BigEndian.Uint32(head.Data[4:]) > maxPieces {
		return s, 0, errDamaged
	}
	pieces = int(binary.BigEndian.Uint32(head.Data[4:]))
	data, err := read.Join(ctx, head.Data, head.Subject, pieces)
	if err != nil {
		return s, 0, err
	}
	s, err = parseSnapshot(data)
	return s, pieces, err
}

func parseSnapshot(data []byte) (s snapshot, err error) {
	if len(data) < 8 {
		return s, errDamaged
	}
	f := fields{rest: data[8:]}
	s.version, s.indexed, s.steps, s.lastEvent, s.lastStep = int(f.int()), f.int(), f.int(), f.int(), f.int()
	s.deadline, s.stalled, s.long = f.int(), f.int() != 0, string(f.text())
	if s.instance = f.text(); len(s.instance) == 0 {
		s.instance = nil
	}
	for len(f.rest) > 0 {
		s.held = append(s.held, event{f.int(), uint64(f.int()), string(f.text()), f.text()})
	}
	if f.cut || crc32.Checksum(data[8:], castagnoli) != binary.BigEndian.Uint32(data) {
		return snapshot{}, errDamaged
	}
	return s, nil
}

// appendInt takes one byte for never.
func appendInt(b []byte, n int64) []byte { return binary.AppendUvarint(b, uint64(n+1)&never) }

func appendText[T string | []byte](b []byte, text T) []byte {
	return append(appendInt(b, int64(len(text))), text...)
}

// fields reads what appendInt and appendText wrote.
type fields struct {
	rest []byte
	cut  bool
}

func (f *fields) int() int64 {
	n, size := binary.Uvarint(f.rest)
	if size <= 0 {
		f.rest, f.cut = nil, true
		return 0
	}
	f.rest = f.rest[size:]
	return int64((n - 1) & never)
}

func (f *fields) text() (text []byte) {
	size := f.int()
	if size > int64(len(f.rest)) {
		f.rest, f.cut = nil, true
		return nil
	}
	text, f.rest = f.rest[:size:size], f.rest[size:]
	return text
}
