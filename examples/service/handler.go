package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"time"

	"example.com/service/device"
)

const (
	maxBody     = 4 << 10
	maxID       = 128
	peerTimeout = 10 * time.Second
)

func newHandler(f *fleet) http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /alerts", f.streamAlerts)
	mux.HandleFunc("POST /devices/{id}/readings", f.postReading)
	known := func(pattern string, handle func(w http.ResponseWriter, id string, p *device.Program)) {
		mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			if p := f.find(r.PathValue("id")); p != nil {
				handle(w, r.PathValue("id"), p)
			} else {
				http.Error(w, "no such device", http.StatusNotFound)
			}
		})
	}
	known("POST /devices/{id}/acknowledge", func(w http.ResponseWriter, _ string, p *device.Program) {
		reply(w, p.SendAcknowledge())
	})
	known("GET /devices/{id}", func(w http.ResponseWriter, id string, p *device.Program) {
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(alert{id, p.Main().Get()}) // it fails only if the client has gone
	})
	known("DELETE /devices/{id}", func(w http.ResponseWriter, id string, p *device.Program) { reply(w, f.remove(id, p)) })
	return http.NewCrossOriginProtection().Handler(mux)
}

func (f *fleet) postReading(w http.ResponseWriter, r *http.Request) {
	reading, err := parseReading(w, r)
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	p, err := f.add(r.PathValue("id"))
	if err == nil {
		err = p.SendReadings(reading)
	}
	reply(w, err)
}

func parseReading(w http.ResponseWriter, r *http.Request) (reading device.Reading, err error) {
	if len(r.PathValue("id")) > maxID {
		return reading, fmt.Errorf("a device's id has at most %d bytes", maxID)
	}
	if err := http.NewResponseController(w).SetReadDeadline(time.Now().Add(peerTimeout)); err != nil {
		return reading, err
	}
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxBody))
	if err == nil {
		err = device.Unmarshal(body, &reading)
	}
	return reading, err
}

func reply(w http.ResponseWriter, err error) {
	switch {
	case err == nil:
		w.WriteHeader(http.StatusNoContent)
	case errors.Is(err, errFull):
		http.Error(w, err.Error(), http.StatusServiceUnavailable)
	case errors.Is(err, device.ErrClosed):
		http.Error(w, "the device has just been removed", http.StatusConflict)
	default:
		http.Error(w, err.Error(), http.StatusInternalServerError)
	}
}

// streamAlerts ends the stream of a client that falls behind. An EventSource then connects again, and loses nothing
// that still stands.
func (f *fleet) streamAlerts(w http.ResponseWriter, r *http.Request) {
	standing, later, cancel := f.listen()
	defer cancel()
	w.Header().Set("Content-Type", "text/event-stream")
	w.Header().Set("Cache-Control", "no-store")
	for ok := send(w, standing...) == nil; ok; {
		select {
		case a, open := <-later:
			ok = open && send(w, a) == nil
		case <-r.Context().Done():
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
