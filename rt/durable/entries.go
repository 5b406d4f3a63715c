package durable

import (
	"errors"
	"fmt"
	"math"
	"time"

	"rizzo2go/rt/internal/folder"
)

// version is that of the position and the letters. docs/state.md has their format.
const version = 1

// maxClock keeps a time, and the sum of two, within a time.Duration.
const maxClock = math.MaxInt64 / int64(time.Millisecond) / 2

// A position is what a store holds besides instances and letters.
type position struct {
	clock  int64
	epoch  int64 // the Unix millisecond at which Time.now was 0
	manual bool  // which is by a host.ManualClock, and means nothing to a real one
	serial uint64
}

func (p *position) encode() folder.Position {
	return folder.Position{Clock: p.clock, Own: folder.AppendBool(folder.AppendInts(nil, version, p.epoch, int64(p.serial)), p.manual)}
}

var errDamaged = errors.New("the state is damaged: an entry of the Go API cannot be read")

func decodePosition(at folder.Position) (position, error) {
	f := folder.Fields{Rest: at.Own}
	if v := f.Nat(); v > version {
		return position{}, fmt.Errorf("it has format %d of the Go API, and this program reads format %d; generate it with a newer rizzo2go", v, version)
	}
	p := position{clock: at.Clock, epoch: f.Int(), serial: uint64(f.Nat()), manual: f.Bool()}
	if f.Bad || p.clock < 0 || p.clock > maxClock {
		return p, errDamaged
	}
	return p, nil
}

func (l *letter) encode() folder.Event {
	b := folder.AppendField(folder.AppendField(nil, l.Key), l.Output)
	return folder.Event{Number: l.Serial, Data: folder.AppendField(folder.AppendInts(b, l.Step, l.Time, int64(l.Item)), l.value)}
}

// decodeLetter copies, so that a letter does not keep a whole file in memory.
func decodeLetter(e folder.Event) (l *letter, ok bool) {
	f := folder.Fields{Rest: e.Data}
	l = &letter{Emission: Emission{Key: f.Text(), Output: f.Text(), Step: f.Nat(), Time: f.Int(), Item: int(f.Nat()), Serial: e.Number}}
	l.value = []byte(f.Text())
	return l, !f.Bad
}
