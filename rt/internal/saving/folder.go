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
	// Live says that the input cannot be read again, so that no result may be seen before its step is on disk.
	Live bool
}

// A Folder is the state of one run, once that has been opened.
type Folder interface {
	NewBatch() Batch
	// Begin is the first thing to be written. It takes the place of Sink.Create and of printing the header.
	Begin(start Start, changes ...Batch) error
	// Commit saves the run, which must be between steps, and empties the batches. All its results must be in the sink.
	Commit(p Progress, last bool, changes ...Batch) error
	// Close may be called whether or not the folder was opened.
	Close() error
}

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
	live bool
	next time.Time
}

// NewPace gives the pace of a run that starts now. A live run's results wait for each commit, so it makes more.
func NewPace(live bool) Pace {
	p := Pace{live: live}
	p.Committed(time.Now())
	return p
}

// Due reports whether it is time to commit.
func (p *Pace) Due() bool { return !time.Now().Before(p.next) }

// Committed takes the time at which a commit that has just ended began.
func (p *Pace) Committed(began time.Time) {
	now := time.Now()
	if p.next = now.Add(max(250*time.Millisecond, 9*now.Sub(began))); p.live {
		p.next = now.Add(max(emit.Patience, 3*now.Sub(began)))
	}
}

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
		sink.Say("note: the state was last saved %s ago, and the next run goes on from there\n", emit.Counted(events, "event"))
	}
}
