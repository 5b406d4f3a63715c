package main

import (
	"testing"

	"rizzo2go/bench/generated/churnsaving"
	"rizzo2go/bench/generated/diamondsaving"
	"rizzo2go/bench/generated/pipelinex10saving"
	"rizzo2go/rt"
	"rizzo2go/rt/host"
)

func TestRestoredSignalsAreFusedAgain(t *testing.T) {
	t.Run("diamond", func(t *testing.T) { fusedAgain(t, diamondsaving.New, diamondsaving.Restore) })
	t.Run("pipeline-x10", func(t *testing.T) { fusedAgain(t, pipelinex10saving.New, pipelinex10saving.Restore) })
	t.Run("churn", func(t *testing.T) { fusedAgain(t, churnsaving.New, churnsaving.Restore) })
}

type saver interface {
	SendTick(int64) error
	Snapshot() ([]byte, error)
	Stats() rt.Stats
}

func fusedAgain[P saver](t *testing.T, start func(...host.Option) (P, error), restore func([]byte, ...host.Option) (P, error)) {
	p, err := start()
	if err != nil {
		t.Fatal(err)
	}
	for tick := range int64(5) {
		snapshot, err := p.Snapshot()
		if err != nil {
			t.Fatal(err)
		}
		restored, err := restore(snapshot)
		if err != nil {
			t.Fatal(err)
		}
		if got, want := restored.Stats().Signals, p.Stats().Signals; got != want {
			t.Errorf("after %d events, %d signals were restored as %d", tick, want, got)
		}
		if err := p.SendTick(tick); err != nil {
			t.Fatal(err)
		}
	}
}
