package host

import (
	"errors"
	"reflect"
	"runtime"

	"rizzo2go/rt/foreign"
)

// A call stands for the oldest value that one subscription has not been given yet.
type call interface {
	// run is entered with the lock held. It returns with it held too, unless the callback does not return.
	run(in *Instance)
}

// maxBacklog is the number of waiting callbacks at which senders wait for them, so that slow ones cannot fill memory.
const maxBacklog = 1 << 12

// release runs the waiting callbacks, unless some caller is at it already, and unlocks. It adds their panics to err.
func (in *Instance) release(err error) error {
	for in.calls.size != 0 && in.detours&delivering == 0 {
		if failure := in.deliver(); failure != nil {
			err = errors.Join(err, failure)
		}
	}
	in.mu.Unlock()
	return err
}

// deliver runs callbacks until there are no more or one panics.
//
//go:noinline
func (in *Instance) deliver() (failure *foreign.Error) {
	in.detours |= delivering
	finished := false
	defer func() {
		if finished {
			return
		}
		if recovered := recover(); recovered != nil {
			failure = foreign.Panicked(in.position, "callback", recovered)
		}
		in.mu.Lock()
		in.endDelivery()
		if failure == nil { // the goroutine is exiting, as in testing.T.Fatal, so release will not unlock
			in.mu.Unlock()
		}
	}()
	for in.calls.size != 0 {
		if in.calls.size == maxBacklog/2 {
			in.notify()
		}
		in.calls.pop().run(in)
	}
	finished = true
	in.endDelivery()
	return nil
}

func (in *Instance) endDelivery() {
	in.detours &^= delivering
	in.notify()
}

// insideCallback reports whether this goroutine is running a callback, in which case it must not wait for callbacks to
// finish. Go has no cheap way to name a goroutine, so it searches the stack, and is called only when the backlog is full.
func insideCallback() bool {
	deliver := runtime.FuncForPC(reflect.ValueOf((*Instance).deliver).Pointer()).Entry()
	var stack [64]uintptr
	for skip, n := 0, len(stack); n == len(stack); skip += n {
		n = runtime.Callers(skip, stack[:])
		for _, pc := range stack[:n] {
			if f := runtime.FuncForPC(pc - 1); f != nil && f.Entry() == deliver {
				return true
			}
		}
	}
	return false
}
