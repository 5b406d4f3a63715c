package keep

import (
	"errors"

	"rizzo2go/rt/internal/folder"
	"rizzo2go/rt/internal/saving"
)

// positionVersion is that of the position and of the events, whose fields docs/state.md lists.
const positionVersion = 1

// A position is the command line's own part of a commit.
type position struct {
	saving.Progress
	outputs []*output // the latest first
	// These are the results of the commit's steps, which may not have been printed.
	spooled   spool
	unprinted []byte
}

func (p *position) appendPosition(b []byte) []byte {
	b = folder.AppendInts(b, positionVersion, p.Epoch, p.Drained, p.High, int64(p.Arrivals))
	b = appendJumps(appendHabits(appendPlace(b, p.HighPlace), p.Habits), p.Jumps)
	b = folder.AppendField(folder.AppendInts(b, int64(p.spooled.index), p.spooled.size, int64(p.spooled.sum)), p.unprinted)
	for _, o := range p.outputs {
		b = folder.AppendField(folder.AppendField(folder.AppendField(b, o.name), o.path), o.header)
		b = folder.AppendBool(folder.AppendInts(b, o.size, int64(o.sum)), o.open)
	}
	return b
}

// read takes the position from a folder's contents, and gives the rest.
func (p *position) readPosition(c *folder.Contents) (*saving.Stored, error) {
	f := &folder.Fields{Rest: c.Own}
	if f.Int() > positionVersion {
		return nil, errors.New("it has a newer format than this program reads; build it with a newer rizzo2go")
	}
	p.Clock, p.Epoch, p.Drained, p.High, p.Arrivals = c.Clock, f.Int(), f.Nat(), f.Int(), uint64(f.Nat())
	p.HighPlace, p.Habits, p.Jumps = readPlace(f), readHabits(f), readJumps(f)
	p.spooled, p.unprinted = spool{int(f.Nat() % 2), f.Nat(), uint32(f.Nat())}, f.Field()
	for len(f.Rest) > 0 {
		p.outputs = append(p.outputs, &output{f.Text(), f.Text(), f.Text(), f.Nat(), uint32(f.Nat()), f.Bool()})
	}
	stored := &saving.Stored{Progress: p.Progress, Instances: make([]saving.Instance, len(c.Instances))}
	for i, in := range c.Instances {
		stored.Instances[i], f.Bad = saving.Instance(in), f.Bad || !c.Keyed && in.Key != ""
	}
	for _, e := range c.Events {
		if f.Rest = e.Data; e.Number%2 == heldKind {
			stored.Held = append(stored.Held, saving.Held{
				Arrival: e.Number / 2, Time: f.Nat(), Input: f.Text(), Key: f.Field(), Value: f.Field(), Place: readPlace(f),
			})
			continue
		}
		stored.Files = append(stored.Files, saving.File{
			Number:   e.Number / 2,
			FileName: saving.FileName{Input: f.Text(), Name: f.Text(), Path: f.Text(), Repeat: int(f.Nat())},
			Mark:     saving.Mark{Offset: f.Nat(), Sum: uint32(f.Nat()), Habits: readHabits(f)},
			Jumps:    readJumps(f),
		})
	}
	if f.Bad || c.Clock < 0 {
		return nil, errors.New("it is damaged: how far the last run got cannot be read")
	}
	return stored, nil
}

func appendPlace(b []byte, p saving.Place) []byte {
	return folder.AppendInts(folder.AppendField(b, p.File), int64(p.Line))
}

func readPlace(f *folder.Fields) saving.Place {
	return saving.Place{File: f.Text(), Line: int(f.Nat())}
}

func appendHabits(b []byte, h saving.Habits) []byte {
	b = folder.AppendInts(b, h.Previous, int64(h.DateOrder), int64(h.Assumed))
	for _, is := range [...]bool{h.Timed, h.Point, h.Comma, h.InArray} {
		b = folder.AppendBool(b, is)
	}
	return b
}

func readHabits(f *folder.Fields) saving.Habits {
	return saving.Habits{
		Previous: f.Nat(), DateOrder: uint8(f.Nat()), Assumed: uint8(f.Nat()), Timed: f.Bool(), Point: f.Bool(), Comma: f.Bool(), InArray: f.Bool(),
	}
}

func appendJumps(b []byte, j saving.Jumps) []byte {
	return folder.AppendInts(folder.AppendBool(b, j.Started), j.First, j.High)
}

func readJumps(f *folder.Fields) saving.Jumps {
	return saving.Jumps{Started: f.Bool(), First: f.Nat(), High: f.Nat()}
}

// The lowest bit of an event's number in the folder says what it is.
const (
	heldKind = iota
	fileKind
)

type batch struct {
	folder.Changes
	data []byte
	_    [128]byte // so that the batches of two shards share no cache line
}

func (b *batch) Put(in saving.Instance)   { b.Changes.Put(folder.Instance(in)) }
func (b *batch) Release(arrival uint64)   { b.RemoveEvent(2*arrival + heldKind) }
func (b *batch) RemoveFile(number uint64) { b.RemoveEvent(2*number + fileKind) }

func (b *batch) Hold(h saving.Held) {
	b.data = folder.AppendField(folder.AppendInts(b.data[:0], h.Time), h.Input)
	b.data = appendPlace(folder.AppendField(folder.AppendField(b.data, h.Key), h.Value), h.Place)
	b.PutEvent(folder.Event{Number: 2*h.Arrival + heldKind, Data: b.data})
}

func (b *batch) PutFile(f saving.File) {
	b.data = folder.AppendField(folder.AppendField(folder.AppendField(b.data[:0], f.Input), f.Name), f.Path)
	b.data = appendJumps(appendHabits(folder.AppendInts(b.data, int64(f.Repeat), f.Offset, int64(f.Sum)), f.Habits), f.Jumps)
	b.PutEvent(folder.Event{Number: 2*f.Number + fileKind, Data: b.data})
}
