package host

import (
	"context"
	"iter"
)

// A bell wakes a loop that may be waiting for values.
type bell chan struct{}

func newBell() bell { return make(bell, 1) }

func (b bell) ring() {
	select {
	case b <- struct{}{}:
	default:
	}
}

// loop yields the values of a subscription, which it cancels when the loop or ctx ends. The function take gives the next
// value if there is one, and says whether more can come.
func loop[A any](ctx context.Context, ready bell, stopped <-chan struct{}, cancel func(), take func() (v A, ok, more bool)) iter.Seq[A] {
	forget := context.AfterFunc(ctx, cancel)
	return func(yield func(A) bool) {
		defer cancel()
		defer forget()
		for ctx.Err() == nil {
			v, ok, more := take()
			if ok && !yield(v) || !ok && !more {
				return
			}
			if !ok {
				select {
				case <-ready:
				case <-stopped:
				case <-ctx.Done():
				}
			}
		}
	}
}
