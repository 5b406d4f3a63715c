package main

import (
	"errors"
	"maps"
	"slices"
	"sync"

	"example.com/service/device"
)

// An alert says that a device's status has changed.
type alert struct {
	Device string        `json:"device"`
	Status device.Status `json:"status"`
}

// listenerBacklog is how far a listener may fall behind before it is dropped.
const listenerBacklog = 1024

var errFull = errors.New("too many devices")

// A fleet holds an instance for each device, and passes their alerts on.
type fleet struct {
	limit   int
	options []device.Option

	mu        sync.Mutex
	devices   map[string]*device.Program
	raised    map[string]device.Status // the last alert of each device that is not normal
	listeners map[chan alert]bool
}

func newFleet(limit int, options ...device.Option) *fleet {
	return &fleet{
		limit: limit, options: options,
		devices: map[string]*device.Program{}, raised: map[string]device.Status{}, listeners: map[chan alert]bool{},
	}
}

// find gives the instance of a device, or nil.
func (f *fleet) find(id string) *device.Program {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.devices[id]
}

// add gives the instance of a device, which it starts if there is none.
func (f *fleet) add(id string) (*device.Program, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if p := f.devices[id]; p != nil {
		return p, nil
	}
	if len(f.devices) >= f.limit {
		return nil, errFull
	}
	p, err := device.New(f.options...)
	if err != nil {
		return nil, err
	}
	p.Main().Subscribe(func(status device.Status) {
		f.mu.Lock()
		defer f.mu.Unlock()
		if f.devices[id] == p {
			f.publish(alert{id, status})
		}
	})
	f.devices[id] = p
	return p, nil
}

// remove stops an instance, and clears its alert.
func (f *fleet) remove(id string, p *device.Program) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.devices[id] == p {
		delete(f.devices, id)
		if _, ok := f.raised[id]; ok {
			f.publish(alert{id, device.Normal})
		}
	}
	return p.Close()
}

// publish needs the lock. It never waits for a listener.
func (f *fleet) publish(a alert) {
	if f.raised[a.Device] = a.Status; a.Status == device.Normal {
		delete(f.raised, a.Device)
	}
	for listener := range f.listeners {
		select {
		case listener <- a:
		default:
			delete(f.listeners, listener)
			close(listener)
		}
	}
}

// listen gives the alerts that stand now, and a channel of all later ones, which is closed if the caller falls behind.
func (f *fleet) listen() (standing []alert, later <-chan alert, cancel func()) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, id := range slices.Sorted(maps.Keys(f.raised)) {
		standing = append(standing, alert{id, f.raised[id]})
	}
	listener := make(chan alert, listenerBacklog)
	f.listeners[listener] = true
	return standing, listener, func() {
		f.mu.Lock()
		defer f.mu.Unlock()
		delete(f.listeners, listener)
	}
}
