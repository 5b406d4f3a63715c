package saving

import (
	"context"
	"io"
	"time"

	"rizzo2go/rt/internal/emit"
)

// Until gives a reader that fails with emit.ErrInterrupted once ctx is done, even if it is waiting then. What has been
// read from a pipe is gone from it, so a run that saves its state ends by this error, after answering all that it has read.
func Until(ctx context.Context, in io.Reader) io.Reader {
	return &interruptible{ctx: ctx, in: in, results: make(chan result, 1)}
}

type interruptible struct {
	ctx     context.Context
	in      io.Reader
	buffer  []byte // its own, since a read may outlast the call
	results chan result
}

type result struct {
	size int
	err  error
}

func (r *interruptible) Read(b []byte) (int, error) {
	if r.ctx.Err() != nil {
		return 0, emit.ErrInterrupted
	}
	if len(r.buffer) < len(b) {
		r.buffer = make([]byte, len(b))
	}
	go func(room []byte) {
		size, err := r.in.Read(room)
		r.results <- result{size, err}
	}(r.buffer[:len(b)])
	var got result
	select {
	case got = <-r.results:
	case <-r.ctx.Done():
		select {
		case got = <-r.results:
		case <-time.After(lastCall):
			got.err = emit.ErrInterrupted
		}
	}
	return copy(b, r.buffer[:got.size]), got.err
}

// lastCall is how long a read that is under way at an interrupt has to return.
const lastCall = 20 * time.Millisecond
