package host

import (
	"errors"
	"reflect"
	"runtime"
	"sync/atomic"

	"rizzo2go/rt/foreign"
)

// A call stands for the oldest value that one subscription has not been given yet.
type call interface {
	// run is entered with the lock held, and gives it up before it calls back.
	run(in *Instance)
	// panicked describes a panic in run.
	panicked(recovered any) *foreign.Error
}

func callbackPanicked(callback any, on Origin, recovered any) *foreign.Error {
	name := runtime.FuncForPC(reflect.ValueOf(callback).Pointer()).Name()
	return foreign.Panicked(on.Position, "callback "+name+" on "+on.Name, recovered)
}

// A backlog is the queue of calls. It seldom has more than one, so the first has a place of its own.
type backlog struct {
	size  int
	first call
	rest  fifo[call]
}

func (q *backlog) push(c call) {
	if q.size++; q.size == 1 {
		q.first = c
	} else {
		q.rest.push(c)
	}
}

func (q *backlog) pop() (c call) {
	c, q.first = q.first, nil
	if q.size--; q.size != 0 {
		q.first = q.rest.pop()
	}
	return c
}

// maxBacklog is the number of waiting callbacks at which senders wait for them, so that slow ones cannot fill memory.
const maxBacklog = 1 << 12

// The values of Instance.courier, which says what the goroutine that runs callbacks will do after the present one.
// That goroutine sets it under the lock, and others touch it only under the lock and atomically. Its one change without
// the lock is from leaving to absent, which spares a send with one subscriber a second turn at the lock.
const (
	absent    uint32 = iota // nobody is running callbacks
	leaving                 // it took the last one, and will not look at the queue again
	returning               // it will
)

// attended reports whether another caller will run the waiting callbacks, and holds it to that.
func (in *Instance) attended() bool {
	state := atomic.LoadUint32(&in.courier)
	return state == returning || state == leaving && atomic.CompareAndSwapUint32(&in.courier, leaving, returning)
}

// release runs the waiting callbacks, unless another caller will, and unlocks. It adds their panics to err.
func (in *Instance) release(err error) error {
	if in.detours&kept != 0 {
		err = join(err, in.settle())
	}
	for in.calls.size != 0 && !in.attended() {
		failure := in.deliver()
		if failure == nil {
			return err
		}
		err = errors.Join(err, failure)
		in.mu.Lock()
	}
	in.mu.Unlock()
	return err
}

// deliver runs callbacks until there are no more or one panics, and unlocks.
//
//go:noinline
func (in *Instance) deliver() (failure *foreign.Error) {
	var next call
	finished := false
	defer func() {
		if finished {
			return
		}
		if recovered := recover(); recovered != nil { // or else the goroutine is exiting, as in testing.T.Fatal
			failure = next.panicked(recovered)
		}
		in.mu.Lock()
		in.resign()
	}()
	for in.calls.size != 0 {
		next = in.calls.pop()
		last := in.calls.size == 0
		if in.courier = returning; last {
			in.courier = leaving
		} else if in.calls.size == maxBacklog/2 {
			in.notify()
		}
		next.run(in)
		if finished = last && atomic.CompareAndSwapUint32(&in.courier, leaving, absent); finished {
			return nil
		}
		in.mu.Lock()
	}
	finished = true
	in.resign()
	return nil
}

// resign ends a turn at running callbacks, and unlocks.
func (in *Instance) resign() {
	in.courier = absent
	in.notify()
	in.mu.Unlock()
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
