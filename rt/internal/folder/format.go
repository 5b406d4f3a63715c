package folder

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"slices"
)

const (
	magic   = "rizzo2go state\n\x00"
	version = 1
	// The header is the magic, the version, a seal and a checksum. Every version keeps the first two where they are.
	headerSize = len(magic) + 4 + 16 + 4
	// A commit starts with its length and its checksum.
	frameSize = 8 + 4
)

var (
	order      = binary.LittleEndian
	castagnoli = crc32.MakeTable(crc32.Castagnoli)
)

// A seal gives the bounds of the latest commit that is known to be on disk. Both are the end of the base at first, since
// a file gets its name only once the base is whole.
type seal struct{ start, end int64 }

func (s seal) header() []byte {
	b := order.AppendUint64(order.AppendUint64(order.AppendUint32([]byte(magic), version), uint64(s.start)), uint64(s.end))
	return order.AppendUint32(b, crc32.Checksum(b, castagnoli))
}

func readHeader(data []byte) (seal, error) {
	if !bytes.HasPrefix(data, []byte(magic)) || len(data) < headerSize {
		return seal{}, errors.New("is damaged at its start, or is not a file of saved state")
	}
	fields := data[len(magic):]
	intact := crc32.Checksum(data[:headerSize-4], castagnoli) == order.Uint32(data[headerSize-4:])
	switch v := order.Uint32(fields); {
	case v > version && intact:
		return seal{}, fmt.Errorf("has format %d, and this program reads format %d; build it with a newer rizzo2go", v, version)
	case v > version:
		return seal{}, errors.New("has a damaged header, or a format that needs a newer rizzo2go")
	case v < version || !intact:
		return seal{}, errors.New("has a damaged header")
	}
	return seal{int64(order.Uint64(fields[4:])), int64(order.Uint64(fields[12:]))}, nil
}

// frame fills in the start of a commit. Its checksum goes on from that of the commit before, so none can be left out.
func frame(commit []byte, previous uint32) (sum uint32) {
	order.PutUint64(commit, uint64(len(commit)-frameSize))
	sum = checksum(commit, previous)
	order.PutUint32(commit[8:], sum)
	return sum
}

func checksum(commit []byte, previous uint32) uint32 {
	return crc32.Update(crc32.Update(previous, castagnoli, commit[:8]), castagnoli, commit[frameSize:])
}

// firstCommit gives the commit that data starts with, or nil if that is not whole.
func firstCommit(data []byte, previous uint32) []byte {
	if len(data) < frameSize {
		return nil
	}
	size := order.Uint64(data)
	if size == 0 || size > uint64(len(data)-frameSize) || checksum(data[:frameSize+size], previous) != order.Uint32(data[8:]) {
		return nil
	}
	return data[:frameSize+size]
}

// A log is what a file comes to. It points into the file's bytes, and so takes memory in proportion to them.
type log struct {
	live [][]byte // entries
	end  int64    // of the last whole commit
	sum  uint32   // its checksum
	cut  bool
}

// readLog gives an error that completes a sentence about the file. It makes room for the expected number of live entries.
func readLog(data []byte, expected int) (l log, err error) {
	sealed, err := readHeader(data)
	if err != nil {
		return l, err
	}
	places := make(map[string]int, expected)
	l.live = make([][]byte, 0, expected)
	for l.end = int64(headerSize); ; {
		commit := firstCommit(data[l.end:], l.sum)
		if commit == nil {
			break
		}
		if err := eachEntry(commit[frameSize:], func(name, value, entry []byte) {
			if len(value) == 0 {
				entry = nil
			}
			if i, known := places[string(name)]; known {
				l.live[i] = entry
			} else {
				places[string(name)], l.live = len(l.live), append(l.live, entry)
			}
		}); err != nil {
			return l, fmt.Errorf("is damaged in the commit at byte %d: %w", l.end, err)
		}
		l.end, l.sum = l.end+int64(len(commit)), order.Uint32(commit[8:])
	}
	l.live = slices.DeleteFunc(l.live, func(entry []byte) bool { return entry == nil })
	switch l.cut = l.end < sealed.end; {
	case l.cut && int64(len(data)) >= sealed.end:
		return l, fmt.Errorf("is damaged: the commit at byte %d does not match its checksum", l.end)
	case l.cut && l.end != sealed.start:
		return l, fmt.Errorf("is damaged: it has %d bytes, and had %d", len(data), sealed.end)
	}
	return l, nil
}

func (l log) contents() (*Contents, error) {
	c := &Contents{Cut: l.cut, Size: l.end, Instances: make([]Instance, 0, len(l.live))}
	for _, entry := range l.live {
		if err := c.take(entry); err != nil {
			return nil, fmt.Errorf("is damaged: %w", err)
		}
	}
	if c.Host == "" {
		return nil, errors.New("is damaged: it does not say whose state it is")
	}
	slices.SortFunc(c.Events, func(a, b Event) int { return cmp.Compare(a.Number, b.Number) })
	return c, nil
}
