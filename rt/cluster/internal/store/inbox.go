package store

import (
	"context"

	"github.com/nats-io/nats.go"
)

// An inbox takes the replies to one request. It is not a SubscribeSync, each of which allocates room for 65,536.
type inbox struct {
	*nats.Subscription
	replies chan *nats.Msg
}

func (j *Job) newInbox(room int) (in inbox, err error) {
	in.replies = make(chan *nats.Msg, room)
	in.Subscription, err = j.conn.ChanSubscribe(j.conn.NewInbox(), in.replies)
	return in, err
}

func (in inbox) next(ctx context.Context) (*nats.Msg, error) {
	select {
	case m := <-in.replies:
		if m.Header.Get("Status") == "503" {
			return nil, nats.ErrNoResponders
		}
		return m, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func (in inbox) close() { _ = in.Unsubscribe() } // it fails only on a closed connection
