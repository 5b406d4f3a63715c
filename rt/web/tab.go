package web

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net/http"
	"runtime/debug"
	"sync"
	"time"

	"rizzo2go/rt"
	"rizzo2go/rt/host"
)

// A tab is one instance with its view. It outlives its connections.
type tab struct {
	id       string
	instance host.Instance
	view     *view
	news     string                 // what became of the state that it was started from, if any
	snapshot func() ([]byte, error) // nil unless it can be carried over; the handler's lock guards it
	serving  sync.Mutex             // held by the connection that has the tab

	// The handler's lock guards these. Just one is set.
	socket *socket // the latest connection to claim the tab
	expiry *time.Timer
}

// resume gives the tab with an id to a connection, and breaks the one that had it. It gives nil if there is none.
func (h *Handler) resume(id string, s *socket) *tab {
	h.mu.Lock()
	defer h.mu.Unlock()
	t := h.tabs[id]
	if t == nil {
		return nil
	}
	if t.socket != nil {
		t.socket.abort()
	} else {
		t.expiry.Stop()
	}
	t.socket, t.expiry = s, nil
	return t
}

// start makes a tab for a connection. If an extern fails at once, the tab's instance has stopped and it has no view.
// The page may have had an instance of an earlier build.
func (h *Handler) start(s *socket, r *http.Request, earlier string) (*tab, error) {
	t := &tab{id: rand.Text(), socket: s}
	if err := h.admit(t); err != nil {
		return nil, err
	}
	// supervise reports an error that stops the instance, whichever step it came from.
	quiet := host.WithErrorHandler(func(error) {})
	var err error
	if h.carrier != nil {
		err = h.carrier.start(h, t, earlier, quiet)
	} else {
		err = t.instance.Start(h.program.State(), h.program.Host, quiet)
	}
	ctx, cancel := context.WithCancel(context.WithoutCancel(r.Context()))
	if err == nil {
		t.instance.Inspect(func(m *rt.Machine) { t.view = newView(m, h.program.Main(m)) })
		if h.open != nil {
			go h.feed(t, r.Clone(ctx))
		}
	}
	go h.supervise(t, cancel)
	return t, nil
}

func (h *Handler) admit(t *tab) error {
	h.mu.Lock()
	defer h.mu.Unlock()
	switch {
	case h.life.Err() != nil:
		return errClosed
	case len(h.tabs) >= h.limits.MaxInstances:
		return fmt.Errorf("the server is at its limit of %d open tabs", h.limits.MaxInstances)
	}
	h.tabs[t.id] = t
	h.running.Add(1)
	return nil
}

// supervise waits for the end of an instance, and then forgets it.
func (h *Handler) supervise(t *tab, cancel context.CancelFunc) {
	select {
	case <-t.instance.Done():
	case <-h.life.Done():
	}
	err := t.instance.Close()
	cancel()
	if t.view != nil {
		t.view.notify()
	}
	h.mu.Lock()
	delete(h.tabs, t.id)
	if t.expiry != nil {
		t.expiry.Stop()
	}
	h.mu.Unlock()
	h.running.Done()
	if err != nil {
		h.onError(err)
	}
}

func (h *Handler) feed(t *tab, r *http.Request) {
	defer func() {
		if cause := recover(); cause != nil {
			h.onError(errors.Join(fmt.Errorf("rizzo: Open panicked: %v\n%s", cause, debug.Stack()), t.instance.Close()))
		}
	}()
	h.open(r.Context(), &t.instance, r)
}

// abandon starts the wait for a tab whose connection has ended, unless another has claimed it or it is closed.
func (h *Handler) abandon(t *tab, s *socket) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if t.socket != s || h.tabs[t.id] == nil {
		return
	}
	var expiry *time.Timer
	expiry = time.AfterFunc(h.limits.ResumeWithin, func() {
		h.mu.Lock()
		due := t.expiry == expiry
		if due {
			delete(h.tabs, t.id)
		}
		h.mu.Unlock()
		if due {
			t.instance.Close()
		}
	})
	t.socket, t.expiry = nil, expiry
}
