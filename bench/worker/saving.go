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
)

// startSaving runs a shape through the API that gen --state writes, with no folder.
func startSaving(s shape.Shape) (instance, error) {
	switch s.Name {
	case "chain":
		return ticks(chainsaving.New)
	case "diamond":
		return ticks(diamondsaving.New)
	case "churn":
		return ticks(churnsaving.New)
	case "pipeline-x10":
		return ticks(pipelinex10saving.New)
	case "debounce":
		return bursts(debouncesaving.New)
	case "debounce-x10":
		return bursts(debouncex10saving.New)
	case "keyed":
		return ticks(keyedsaving.New)
	case "window":
		return ticks(windowsaving.New)
	case "layers":
		return ticks(layerssaving.New)
	}
	return instance{}, fmt.Errorf("%s has no package that can save", s.Name)
}
