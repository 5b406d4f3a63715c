package main

import (
	"fmt"

	"rizzo2go/bench/generated/chainsaving"
	"rizzo2go/bench/generated/churnsaving"
	"rizzo2go/bench/generated/debouncesaving"
	"rizzo2go/bench/generated/debouncex10saving"
	"rizzo2go/bench/generated/diamondsaving"
	"rizzo2go/bench/generated/keyedsaving"
	"rizzo2go/bench/generated/layerssaving"
	"rizzo2go/bench/generated/pipelinex10saving"
	"rizzo2go/bench/generated/windowsaving"
	"rizzo2go/bench/internal/shape"
	"rizzo2go/rt/host"
)

// startSaving runs a shape through the API that gen --state writes, with no folder.
func startSaving(s shape.Shape, side shape.Side) (instance, error) {
	switch s.Name {
	case "chain":
		return ticks(starter(side, chainsaving.New, chainsaving.Restore))
	case "diamond":
		return ticks(starter(side, diamondsaving.New, diamondsaving.Restore))
	case "churn":
		return ticks(starter(side, churnsaving.New, churnsaving.Restore))
	case "pipeline-x10":
		return ticks(starter(side, pipelinex10saving.New, pipelinex10saving.Restore))
	case "debounce":
		return bursts(starter(side, debouncesaving.New, debouncesaving.Restore))
	case "debounce-x10":
		return bursts(starter(side, debouncex10saving.New, debouncex10saving.Restore))
	case "keyed":
		return ticks(starter(side, keyedsaving.New, keyedsaving.Restore))
	case "window":
		return ticks(starter(side, windowsaving.New, windowsaving.Restore))
	case "layers":
		return ticks(starter(side, layerssaving.New, layerssaving.Restore))
	}
	return instance{}, fmt.Errorf("%s has no package that can save", s.Name)
}

// starter gives start, or for the restored side a function that goes on from a snapshot of what that has started.
func starter[P interface{ Snapshot() ([]byte, error) }](side shape.Side, start func(...host.Option) (P, error),
	restore func([]byte, ...host.Option) (P, error),
) func(...host.Option) (P, error) {
	if side != shape.Restored {
		return start
	}
	return func(options ...host.Option) (P, error) {
		p, err := start(host.WithClock(new(host.ManualClock)))
		if err != nil {
			return p, err
		}
		snapshot, err := p.Snapshot()
		if err != nil {
			return p, err
		}
		return restore(snapshot, options...)
	}
}
