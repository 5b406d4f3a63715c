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

// A service has one instance of the program for each device.
type service struct{ devices *device.Keyed[string] }

func newHandler(devices *device.Keyed[string]) http.Handler {
	s, mux := service{devices}, http.NewServeMux()
	mux.HandleFunc("GET /alerts", s.streamAlerts)
	mux.HandleFunc("POST /devices/{id}/readings", s.postReading)
	known := func(pattern string, handle func(w http.ResponseWriter, now alert)) {
		mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			if status, ok := devices.Main(r.PathValue("id")); ok {
				handle(w, alert{r.PathValue("id"), status.Get()})
			} else {
				http.Error(w, "no such device", http.StatusNotFound)
			}
		})
	}
	known("POST /devices/{id}/acknowledge", func(w http.ResponseWriter, now alert) { reply(w, devices.SendAcknowledge(now.Device)) })
	known("GET /devices/{id}", func(w http.ResponseWriter, now alert) {
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(now) // it fails only if the client has gone
	})
	known("DELETE /devices/{id}", func(w http.ResponseWriter, now alert) {
		err := devices.SendRetire(now.Device)
		devices.Forget(now.Device)
		reply(w, err)
	})
	return http.NewCrossOriginProtection().Handler(mux)
}

func (s service) postReading(w http.ResponseWriter, r *http.Request) {
	reading, err := parseReading(w, r)
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	reply(w, s.devices.SendReadings(r.PathValue("id"), reading))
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
	case errors.Is(err, device.ErrTooManyKeys):
		http.Error(w, "too many devices", http.StatusServiceUnavailable)
	default:
		http.Error(w, err.Error(), http.StatusInternalServerError)
	}
}
