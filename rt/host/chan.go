package host

import (
	"context"
	"errors"
	"fmt"

	"rizzo2go/rt"
)

// A Chan is a handle on a channel of the program. It is safe for concurrent use. While the program holds the channel,
// two handles on it are ==.
type Chan[A any] struct {
	in     *Instance
	link   interface{ send(A) error }
	name   string // of an input
	number int64  // of any other, once it has been written as JSON
}

var errNotPlain = errors.New("only plain data can be sent")

// ChanOf gives the handle on a live channel. It needs the lock. The name is "" unless c is an input, and convert is nil
// unless c carries plain data.
func ChanOf[H, A any](in *Instance, c *rt.Chan[H], name string, convert func(*error, A) H) *Chan[A] {
	hook := in.machine.Hook(&c.Source)
	number, restored := hook.(channelNumber)
	if hook != nil && !restored {
		return (*Chan[A])(hook.(*chanHook[A]))
	}
	l := &link[H, A]{target: c, convert: convert}
	l.handle = Chan[A]{in: in, link: l, name: name, number: int64(number)}
	in.machine.Attach(&c.Source, (*chanHook[A])(&l.handle))
	return &l.handle
}

// A link holds a handle with all that it sends by, so that a host with many handles waits for memory only once.
type link[H, A any] struct {
	handle  Chan[A]
	target  *rt.Chan[H]
	convert func(*error, A) H
}

func (l *link[H, A]) send(v A) error {
	if l.convert == nil {
		return Refuse(l.handle.name, errNotPlain)
	}
	var bad error
	value := l.convert(&bad, v)
	if bad != nil {
		return Refuse(l.handle.name, bad)
	}
	return Send(l.handle.in, l.target, value)
}

// Send runs one step for the event that the channel receives v. If nothing listens any more, that step does nothing.
func (c *Chan[A]) Send(v A) error { return c.link.send(v) }

// Feed sends each value from values. It returns nil when that is closed, and otherwise the first error: that of Send, the
// cause of the end of ctx, or the reason why the instance has stopped.
func (c *Chan[A]) Feed(ctx context.Context, values <-chan A) error {
	return Feed(ctx, c.in, values, c.link.send)
}

// Feed is Chan.Feed for any way of sending.
func Feed[A any](ctx context.Context, in *Instance, values <-chan A, send func(A) error) error {
	for stopped := in.Done(); ctx.Err() == nil; {
		select {
		case <-ctx.Done():
		case <-stopped:
			return in.Err()
		case v, ok := <-values:
			if !ok {
				return nil
			}
			if err := send(v); err != nil {
				return err
			}
		}
	}
	return context.Cause(ctx)
}

// ErrInvalid is wrapped by the error for a Go value that stands for no Rizzo value. Such an event is not a step.
var ErrInvalid = errors.New("rizzo: invalid value")

// Refuse gives the error for sending an invalid value to the named input, or to another channel if name is "".
func Refuse(name string, cause error) error {
	if name == "" {
		name = "a channel"
	}
	return fmt.Errorf("%w for %s: %w", ErrInvalid, name, cause)
}

type chanHook[A any] Chan[A]

func (*chanHook[A]) Updated() {}
func (*chanHook[A]) Dropped() {}

// Number is what package state saves.
func (c *chanHook[A]) Number() int64 { return c.number }
