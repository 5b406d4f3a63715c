package web

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"time"

	"rizzo2go/rt"
	"rizzo2go/rt/host"
)

const (
	maxHello  = 256
	helloWait = 10 * time.Second
	// frameGap is the least time between two patches. Steps in between share one.
	frameGap = 10 * time.Millisecond
)

// A hello is the page's first message.
type hello struct {
	Instance string `json:"instance"` // the one that it wants back, if any
}

// A notice is shown in place of the program, until the connection ends.
type notice struct {
	Notice string `json:"notice"`
}

// converse serves one connection, and gives the reason why it ended.
func (h *Handler) converse(s *socket, r *http.Request) error {
	greeting, err := s.readHello()
	if err != nil {
		return err
	}
	limit := h.limits.MaxMessage
	if h.notice != "" {
		return s.exchange(nil, func() []byte { return encode(notice{h.notice}) }, limit, ignore)
	}
	t := h.resume(greeting.Instance, s)
	if t == nil {
		if t, err = h.start(s, r, greeting.Instance); err != nil {
			return s.write(opText, encode(notice{"Cannot start: " + err.Error() + ". This page keeps trying."}))
		}
	}
	defer h.abandon(t, s)
	t.serving.Lock()
	defer t.serving.Unlock()
	if t.view == nil {
		return s.exchange(nil, t.lastWords, limit, ignore)
	}
	t.instance.Inspect(func(*rt.Machine) { t.view.restart() })
	return s.exchange(t.view.wake, func() []byte { return t.nextMessage(limit) }, limit, t.receive)
}

func ignore(*event) error { return nil }

func (t *tab) receive(e *event) error {
	var bad error
	// An instance that has stopped takes no events, and nextMessage says so.
	_ = t.instance.Event(func(*rt.Machine) { bad = t.view.receive(e) })
	if bad != nil {
		return &violation{closeBadData, bad.Error()}
	}
	return nil
}

// nextMessage gives a patch. One that holds the whole page also names the instance and the limit on messages.
func (t *tab) nextMessage(limit int) (message []byte) {
	t.instance.Inspect(func(*rt.Machine) {
		ops, whole := t.view.take()
		message = fmt.Appendf(nil, `{"ack":%d,"ops":[%s]`, t.view.ack, ops)
		if whole {
			message = fmt.Appendf(message, `,"instance":%q,"limit":%d`, t.id, limit)
			if t.news != "" {
				message = fmt.Appendf(message, `,"news":%s`, encode(t.news))
			}
		}
	})
	if t.instance.Err() != nil { // only now, since take may have used up the wake that told of it
		return t.lastWords()
	}
	return append(message, '}')
}

// lastWords keeps the error itself from the page, since what an extern panics with is the host's business.
func (t *tab) lastWords() []byte {
	if errors.Is(t.instance.Err(), host.ErrClosed) {
		return encode(notice{"The server has closed this program. Reload the page to start again."})
	}
	return encode(notice{"The program has stopped with an error, which is in the server's log. Reload the page to start again."})
}

// exchange passes events to receive, and meanwhile sends what next gives: at once, after each wake, and as a heartbeat.
func (s *socket) exchange(wake <-chan struct{}, next func() []byte, limit int, receive func(*event) error) error {
	reading, stop := context.WithCancel(context.Background())
	sent := make(chan struct{})
	go func() {
		defer close(sent)
		if s.keepSending(reading, wake, next) != nil {
			s.abort()
		}
	}()
	defer func() {
		stop()
		defer time.AfterFunc(closeWait, s.abort).Stop() // the sender may be stuck
		<-sent
	}()
	for {
		var e event
		if err := s.readJSON(&e, limit); err != nil {
			return err
		}
		if err := receive(&e); err != nil {
			return err
		}
	}
}

func (s *socket) keepSending(ctx context.Context, wake <-chan struct{}, next func() []byte) error {
	beat := time.NewTicker(heartbeat)
	defer beat.Stop()
	for {
		if err := s.write(opText, next()); err != nil {
			return err
		}
		time.Sleep(frameGap)
		select {
		case <-ctx.Done():
			return nil
		case <-wake:
		case <-beat.C:
			// The browser's answer shows us that the tab is there, and the message that follows shows it that we are.
			if err := s.write(opPing, nil); err != nil {
				return err
			}
		}
	}
}

// readHello waits only so long in all, since until it ends the connection counts towards no limit.
func (s *socket) readHello() (greeting hello, err error) {
	defer time.AfterFunc(helloWait, s.abort).Stop()
	err = s.readJSON(&greeting, maxHello)
	return greeting, err
}

func (s *socket) readJSON(v any, limit int) error {
	message, err := s.read(limit)
	if err == nil && json.Unmarshal(message, v) != nil {
		return &violation{closeBadData, "a message must be a JSON object with the fields that the page sends"}
	}
	return err
}
