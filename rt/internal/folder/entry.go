package folder

import (
	"encoding/binary"
	"errors"
)

// An Identity says whose state a folder holds. Only Replace changes it.
type Identity struct {
	Catalogue []byte // of the program
	Host      Host
	Keyed     bool   // otherwise the only key is ""
	Key, Time string // the values of --key and --time
}

// A Host is what runs a program. It alone can read its Position and its events.
type Host string

// The hosts.
const (
	CommandLine Host = "the command line"
	GoAPI       Host = "the Go API"
)

// A Position says how far a host had got at a commit.
type Position struct {
	Clock int64  // in milliseconds, as the instances count them
	Own   []byte // anything else that the host needs
}

// An Instance is the state of one key.
type Instance struct {
	Key       string
	Steps     int64 // how many events it has had
	LastEvent int64 // the clock at the latest of them
	State     []byte
}

// An Event is something that has been accepted, and is not yet part of an instance's state.
type Event struct {
	Number uint64
	Data   []byte
}

// Contents are what a folder holds.
type Contents struct {
	Identity
	Position
	Instances []Instance
	Events    []Event // in order of number
	Size      int64   // of the file
	// Cut says that the file ends inside a commit that had been synced, so this is the state from before that commit.
	Cut bool
}

// An entry is two fields: a name, whose first byte is its kind, and a value, which is empty for a removal.
const (
	identityEntry = 'I'
	positionEntry = 'P'
	instanceEntry = 'K'
	eventEntry    = 'E'
)

// Changes are part of a commit. Of two for the same key or number, the later counts. The zero Changes are empty.
type Changes struct{ entries []byte }

// Reset empties the changes, and keeps their memory.
func (c *Changes) Reset() { c.entries = c.entries[:0] }

// Size gives the bytes that the changes take in the log.
func (c *Changes) Size() int { return len(c.entries) }

func (c *Changes) add(kind byte, key string, start, rest []byte) {
	c.reserve(2*binary.MaxVarintLen64 + 1 + len(key) + len(start) + len(rest))
	b := append(append(binary.AppendUvarint(c.entries, uint64(1+len(key))), kind), key...)
	c.entries = append(append(binary.AppendUvarint(b, uint64(len(start)+len(rest))), start...), rest...)
}

// reserve at least doubles the room if it is short. Append grows a large slice by a quarter, and so copies it five times over.
func (c *Changes) reserve(more int) {
	if size := len(c.entries); size+more > cap(c.entries) {
		c.entries = append(make([]byte, 0, max(size+more, 2*size)), c.entries...)
	}
}

// Put copies the state of an instance.
func (c *Changes) Put(in Instance) {
	var room [2 * binary.MaxVarintLen64]byte
	c.add(instanceEntry, in.Key, AppendInts(room[:0], in.Steps, in.LastEvent), in.State)
}

// Remove forgets an instance, if there is one.
func (c *Changes) Remove(key string) { c.add(instanceEntry, key, nil, nil) }

// PutEvent copies an event, whose Data must not be empty.
func (c *Changes) PutEvent(e Event) { c.add(eventEntry, eventKey(e.Number), nil, e.Data) }

// RemoveEvent forgets an event, if there is one.
func (c *Changes) RemoveEvent(number uint64) { c.PutEvent(Event{Number: number}) }

func eventKey(number uint64) string { return string(binary.AppendUvarint(nil, number)) }

func (c *Changes) putIdentity(id Identity) {
	c.add(identityEntry, "", AppendField(AppendField(AppendBool(AppendField(nil, string(id.Host)), id.Keyed), id.Key), id.Time), id.Catalogue)
}

func (c *Changes) putCommit(at Position, changes []*Changes) {
	size := len(at.Own) + 4*binary.MaxVarintLen64
	for _, more := range changes {
		size += more.Size()
	}
	c.reserve(size)
	for _, more := range changes {
		c.entries = append(c.entries, more.entries...)
	}
	c.add(positionEntry, "", AppendInts(nil, at.Clock), at.Own)
}

var errEntry = errors.New("an entry cannot be read")

// eachEntry visits the entries of a commit.
func eachEntry(entries []byte, visit func(name, value, whole []byte)) error {
	for f := (Fields{Rest: entries}); len(f.Rest) > 0; {
		start := f.Rest
		name, value := f.Field(), f.Field()
		if f.Bad || len(name) == 0 {
			return errEntry
		}
		visit(name, value, start[:len(start)-len(f.Rest)])
	}
	return nil
}

// take adds a live entry.
func (c *Contents) take(entry []byte) error {
	f := Fields{Rest: entry}
	name := f.Field()
	switch f.Rest = f.Field(); name[0] {
	case identityEntry:
		c.Host, c.Keyed, c.Key, c.Time = Host(f.Text()), f.Bool(), f.Text(), f.Text()
		c.Catalogue = f.Rest
	case positionEntry:
		c.Clock = f.Int()
		c.Own = f.Rest
	case instanceEntry:
		steps, last := f.Nat(), f.Int()
		c.Instances = append(c.Instances, Instance{string(name[1:]), steps, last, f.Rest})
	case eventEntry:
		number, size := binary.Uvarint(name[1:])
		c.Events, f.Bad = append(c.Events, Event{number, f.Rest}), size <= 0
	default:
		f.Bad = true
	}
	if f.Bad {
		return errEntry
	}
	return nil
}
