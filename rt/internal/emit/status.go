package emit

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"rizzo2go/rt"
)

// The exit statuses.
const (
	Fine        = 0
	Failed      = 1
	Misused     = 2
	Interrupted = 130 // as shells report it
)

// Grace is how long an interrupted run has to finish its step. A partial function may never do so.
const Grace = time.Second

// Patience is how long a busy run holds output back. So a step that hangs, or that overflows the stack, hides neither
// the results before it nor its own event in the record.
const Patience = 50 * time.Millisecond

// These errors end a run without a message.
var (
	ErrInterrupted = errors.New("interrupted")
	ErrReported    = errors.New("stopped at a fault that has been reported")
)

// A Misuse is an error in the options.
type Misuse struct{ Cause error }

func (m Misuse) Error() string { return m.Cause.Error() }

// Stopped is the error for a panic in a step.
func Stopped(cause any) error { return fmt.Errorf("the program stopped: %v", cause) }

// Conclude reports what ended a run, which is nil if its input did, and gives the exit status.
func (o *Sink) Conclude(err error, sawBadInput bool) int {
	if err == nil {
		err = o.Flush()
	}
	switch {
	case errors.Is(err, ErrInterrupted):
		return Interrupted
	case err == nil && !sawBadInput:
		return Fine
	case err != nil && !errors.Is(err, ErrReported):
		o.Say("error: %v\n", err)
	}
	if errors.As(err, new(Misuse)) {
		return Misused
	}
	return Failed
}

// SayStats writes the line of --stats. More is any further members of its object.
func (o *Sink) SayStats(n rt.Stats, more string) {
	o.Say(`{"steps":%d,"visits":%d,"signals":%d,"timers":%d,"collections":%d,"collected":%d%s}`+"\n",
		n.Steps, n.Visits, n.Signals, n.Timers, n.Collections, n.Collected, more)
}

// UntilInterrupt gives run a context that ends when the process is interrupted. A later interrupt kills it.
func UntilInterrupt(run func(context.Context) int) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, func() { time.AfterFunc(Grace, stop) }) // a terminal and a parent may both pass on the first
	return run(ctx)
}
