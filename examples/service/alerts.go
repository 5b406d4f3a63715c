package main

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"time"

	"example.com/service/device"
)

// An alert gives a device's status.
type alert struct {
	Device string        `json:"device"`
	Status device.Status `json:"status"`
}

// listenerBacklog is how far a listener may fall behind before it is dropped.
const listenerBacklog = 1024

// listen gives the alerts that stand now, and a channel of all later ones. It never makes a device wait: the context that
// it gives ends with the parent, or when the caller falls behind.
func (s service) listen(parent context.Context) (_ context.Context, standing []alert, _ <-chan alert) {
	ctx, drop := context.WithCancel(parent)
	later := make(chan alert, listenerBacklog)
	// This comes first, so a change during the loop below may be told twice, but is never missed.
	context.AfterFunc(ctx, s.devices.OnChanges(func(id string, status device.Status) {
		select {
		case later <- alert{id, status}:
		default:
			drop()
		}
	}))
	for _, id := range slices.Sorted(s.devices.Keys()) {
		if signal, ok := s.devices.Main(id); ok {
			if status := signal.Get(); status != device.Normal {
				standing = append(standing, alert{id, status})
			}
		}
	}
	return ctx, standing, later
}

// streamAlerts ends the stream of a client that falls behind. An EventSource then connects again, and loses nothing
// that still stands.
func (s service) streamAlerts(w http.ResponseWriter, r *http.Request) {
	ctx, standing, later := s.listen(r.Context())
	w.Header().Set("Content-Type", "text/event-stream")
	w.Header().Set("Cache-Control", "no-store")
	for ok := send(w, standing...) == nil; ok; {
		select {
		case a := <-later:
			ok = send(w, a) == nil
		case <-ctx.Done():
			return
		}
	}
}

func send(w http.ResponseWriter, alerts ...alert) error {
	control := http.NewResponseController(w)
	if err := control.SetWriteDeadline(time.Now().Add(peerTimeout)); err != nil {
		return err
	}
	for _, a := range alerts {
		text, err := json.Marshal(a)
		if err != nil {
			return err
		}
		fmt.Fprintf(w, "data: %s\n\n", text) // Flush reports a failure
	}
	return control.Flush()
}
