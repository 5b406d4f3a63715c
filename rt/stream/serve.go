package stream

import (
	"context"
	"fmt"
	"io"
	"sync"
	"time"

	"rizzo2go/rt/internal/emit"
	"rizzo2go/rt/internal/record"
	"rizzo2go/rt/internal/saving"
	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/wire"
)

// Engines are the runs of one program.
type Engines struct {
	// First runs the plain protocol. Any other call only starts it, to learn its inputs.
	First jsonl.Engine
	// Another gives the engine for a key, which is "" without --key. It must share nothing with First that changes.
	Another func(key string) jsonl.Engine
}

// Serve runs a program until its input ends or ctx is done, and gives the exit status as jsonl.Serve does.
func Serve(ctx context.Context, e Engines, call Call, in io.Reader, out, messages io.Writer) int {
	stdin := emit.FileOf(in)
	if !call.streams && len(call.Files) == 0 {
		isRecord := false
		if call.Virtual {
			in, isRecord = startsAsRecord(in)
		}
		if !isRecord {
			return jsonl.Serve(ctx, e.First, call.Options, in, out, messages)
		}
	}
	if call.StatsLines {
		e.Another = tracking(e.Another)
	}
	s := newSequencer(e, call, emit.NewSink(out, messages))
	defer s.sink.Close()
	defer s.halt()
	if err := s.prepare(in, stdin); err != nil {
		return s.sink.Conclude(err, false)
	}
	done := make(chan int, 1)
	go func() { done <- s.finish(s.run(ctx)) }()
	meter, busy := newMeter(s, emit.IsTerminal(messages)), time.NewTicker(meterPeriod)
	defer busy.Stop()
	for ctx.Err() == nil {
		select {
		case status := <-done:
			return status
		case <-busy.C:
			_ = s.sink.Flush() // the collector meets the same error when it next writes
			meter.show()
		case <-ctx.Done():
		}
	}
	select {
	case status := <-done:
		return status
	case <-time.After(saving.Grace(call.State != "")):
		return emit.Interrupted
	}
}

// tracking makes each new engine keep the origins of its signals.
func tracking(another func(key string) jsonl.Engine) func(key string) jsonl.Engine {
	return func(key string) jsonl.Engine {
		engine := another(key)
		if tracker, ok := engine.(jsonl.Tracker); ok {
			tracker.TrackOrigins()
		}
		return engine
	}
}

// describeInputs starts the first engine for its inputs.
func (s *sequencer) describeInputs() (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = emit.Stopped(cause)
		}
	}()
	inputs, err := s.engines.First.Start()
	var turn sync.Mutex
	for _, input := range inputs {
		t := input.Channel.Type()
		described := record.Input{Name: input.Name, Shape: t.Shape, Check: t.Check}
		if t.Shape == nil {
			return fmt.Errorf("the engine does not describe the input %s", input.Name)
		}
		if s.Serial {
			described.Check = func(r *wire.Reader) {
				turn.Lock()
				defer turn.Unlock()
				t.Check(r)
			}
		}
		s.reading.Inputs = append(s.reading.Inputs, described)
	}
	return err
}
