package saving

import (
	"errors"
	"os"
	"time"

	"rizzo2go/rt/internal/emit"
)

// A Request asks for the state of a run.
type Request struct {
	Dir       string
	Upgrade   bool
	Key, Time string // the values of those flags
}

// A Start is what a run will write.
type Start struct {
	Sink        *emit.Sink
	Out, Record string
	Inputs      []os.FileInfo
	Header      []byte // of a table
	Lines       []byte // from the values that an upgrade has started afresh
}

// A Folder is the state of one run, once that has been opened.
type Folder interface {
	NewBatch() Batch
	// Begin is the first thing to be written. It takes the place of Sink.Create and of printing the header.
	Begin(start Start, changes ...Batch) error
	// Commit saves the run, which must be between steps, and then writes the results that wait in the sink. It empties the batches.
	Commit(p Progress, when Timing, changes ...Batch) error
	// Close may be called whether or not the folder was opened.
	Close() error
}

// A Timing says how a commit stands to the rest of the run.
type Timing uint8

// The timings.
const (
	Now       Timing = iota
	Meanwhile        // the run goes on while it is written, and the next commit gives any failure
	Last
)

// A Batch holds changes for the next commit, and copies them. Only one goroutine may use it at a time.
type Batch interface {
	Put(Instance)
	Remove(key string)
	Hold(Held)
	Release(arrival uint64)
	PutFile(File)
	RemoveFile(number uint64)
}

// ErrNotBuilt is for a program that has no keeper.
var ErrNotBuilt = errors.New("--state needs a program that can save its state; build this one with 'rizzo2go build --state'")

// Quiet is how long live input must pause for a commit to be made before it is due.
const Quiet = 2 * time.Millisecond

// A Pace says when a busy run commits: often, but never for more than a share of its time.
type Pace struct {
	period, factor time.Duration
	next           time.Time
}

// NewPace gives the pace of a run that starts now. Results wait for each commit, so a live run makes more.
func NewPace(live bool) Pace {
	p := Pace{period: 250 * time.Millisecond, factor: 15}
	if live {
		p.period, p.factor = emit.Patience, 3
	}
	p.Committed(0)
	return p
}

// Due reports whether it is time to commit.
func (p *Pace) Due() bool { return !time.Now().Before(p.next) }

// Committed takes how long the run has just stood still for a commit.
func (p *Pace) Committed(cost time.Duration) { p.next = time.Now().Add(max(p.period, p.factor*cost)) }

// Grace is how long an interrupted run has to end. One that saves may have millions of keys to write.
func Grace(saves bool) time.Duration {
	if saves {
		return time.Minute
	}
	return emit.Grace
}

// SayUnsaved tells what a failure means for a run's state. It comes after the failure's own message.
func SayUnsaved(sink *emit.Sink, live bool, events int64) {
	switch {
	case events == 0:
	case live:
		sink.Say("note: the state was last saved %s ago; send the input again from there, since it may be neither saved nor printed\n", emit.Counted(events, "event"))
	default:
		sink.Say("note: the next run goes on from where the state was last saved, and prints what comes after that\n")
	}
}
