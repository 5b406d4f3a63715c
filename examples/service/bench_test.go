package main

import (
	"math/rand/v2"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"example.com/service/device"
)

// byHand is the readings' part of device.rizzo, as a map behind a mutex.
type byHand struct {
	mu       sync.Mutex
	devices  map[string]*deviceByHand
	onChange func(string, device.Status)
}

type deviceByHand struct {
	alarm, status device.Status
	silence       *time.Timer
}

func (h *byHand) send(id string, r device.Reading) error {
	h.mu.Lock()
	defer h.mu.Unlock()
	d := h.devices[id]
	if d == nil {
		d = h.add(id)
	}
	d.silence.Reset(30 * time.Second)
	if r.Celsius < 70 {
		d.alarm = device.Normal
	} else if r.Celsius > 80 && d.alarm == device.Normal {
		d.alarm = device.Overheated
	}
	h.set(id, d, d.alarm)
	return nil
}

func (h *byHand) add(id string) *deviceByHand {
	d := new(deviceByHand)
	d.silence = time.AfterFunc(30*time.Second, func() {
		h.mu.Lock()
		defer h.mu.Unlock()
		h.set(id, d, device.Offline)
	})
	h.devices[strings.Clone(id)] = d // as Keyed does, since an id is part of a request
	return d
}

func (h *byHand) set(id string, d *deviceByHand, status device.Status) {
	if d.status != status {
		d.status = status
		h.onChange(id, status)
	}
}

// BenchmarkKeys sends readings to 100,000 devices in random order, on the real clock. One in 16 is too hot.
func BenchmarkKeys(b *testing.B) {
	ignore := func(string, device.Status) {}
	b.Run("rizzo", func(b *testing.B) {
		devices := device.NewKeyed[string]()
		defer devices.Close()
		devices.OnChanges(ignore)
		measure(b, devices.SendReadings)
	})
	b.Run("hand", func(b *testing.B) {
		h := &byHand{devices: map[string]*deviceByHand{}, onChange: ignore}
		measure(b, h.send)
		for _, d := range h.devices {
			d.silence.Stop()
		}
	})
}

func measure(b *testing.B, send func(string, device.Reading) error) {
	const count = 100_000
	heap := func() float64 {
		var memory runtime.MemStats
		runtime.GC()
		runtime.GC() // the first only lets go of stopped timers
		runtime.ReadMemStats(&memory)
		return float64(memory.HeapAlloc)
	}
	ids, random := make([]string, count), rand.New(rand.NewPCG(1, 2))
	for i := range ids {
		ids[i] = "device-" + strconv.Itoa(i)
	}
	before := heap()
	for _, id := range ids {
		if err := send(id, device.Reading{Celsius: 20}); err != nil {
			b.Fatal(err)
		}
	}
	size := (heap() - before) / count
	for b.Loop() {
		if err := send(ids[random.IntN(count)], device.Reading{Celsius: float64(6 + 5*random.IntN(16))}); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(size, "B/key")
}
