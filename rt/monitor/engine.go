package monitor

import (
	"rizzo2go/rt"
	"rizzo2go/rt/explore"
	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/wire"
)

type copyOf interface {
	jsonl.Engine
	jsonl.Emitter
	jsonl.Tracker
}

// An engine is the two copies of one instance. It is a jsonl.Watched.
type engine struct {
	copyOf  // that the host sees
	judge   copyOf
	monitor *monitor
	key     string
	outputs int // of the program's own

	atStart  [][]byte // the events of each output
	numbers  jsonl.Numbers
	verdicts []explore.Verdict
	text     []byte
	reader   wire.Reader

	now, events int64
	stepped     bool // since the start
	tried       bool // a step's verdicts have been noted
	idle        bool // the latest step was the judge's alone
}

func (m *monitor) pair(shown, judge jsonl.Engine, key string) *engine {
	e := &engine{copyOf: shown.(copyOf), judge: judge.(copyOf), monitor: m, key: key}
	e.outputs = len(e.judge.Outputs()) - 1
	return e
}

func (e *engine) Traits() jsonl.Traits {
	traits := e.copyOf.Traits()
	traits.Timed = e.monitor.Timed
	return traits
}

func (e *engine) Outputs() []jsonl.Output { return e.copyOf.Outputs()[:e.outputs] }

func (e *engine) Start() ([]jsonl.Input, error) {
	shown, err := e.copyOf.Start()
	if err != nil {
		return nil, err
	}
	judged, err := e.judge.Start()
	if err != nil {
		return nil, err
	}
	for i := range e.outputs {
		e.atStart = append(e.atStart, e.copyOf.AppendEvents(nil, i))
	}
	inputs := make([]jsonl.Input, len(shown)-1)
	for i := range inputs {
		inputs[i] = jsonl.Input{Name: shown[i].Name, Channel: &channel{shown[i].Channel, judged[i].Channel, e}}
	}
	return inputs, explore.Send(shown[len(inputs)].Channel, []byte("0"))
}

func (e *engine) Stats() rt.Stats {
	stats := e.copyOf.Stats()
	stats.Steps -= min(stats.Steps, 1) // the one that let go of the properties
	return stats
}

func (e *engine) Changed() bool { return !e.idle && e.copyOf.Changed() }

func (e *engine) AppendValue(b []byte, numbers *jsonl.Numbers) []byte {
	if e.verdicts == nil { // only now is it known that the host runs this instance, rather than asking for its inputs
		e.verdicts = make([]explore.Verdict, len(e.monitor.Properties))
		e.observe()
	}
	known := numbers.Count()
	if b = e.copyOf.AppendValue(b, numbers); numbers.Count() > known {
		e.text = e.judge.AppendValue(e.text[:0], &e.numbers)
		for n := known + 1; n <= numbers.Count(); n++ {
			numbers.Put(n, &channel{numbers.Live(n), e.numbers.Live(n), e})
		}
	}
	return b
}

func (e *engine) AppendEvents(b []byte, output int) []byte {
	switch {
	case !e.stepped:
		return append(b, e.atStart[output]...)
	case e.idle:
		return b
	}
	return e.copyOf.AppendEvents(b, output)
}

func (e *engine) ProgramDeadline() (int64, bool) { return e.copyOf.Deadline() }

func (e *engine) Deadline() (int64, bool) {
	own, pending := e.ProgramDeadline()
	if ms, ok := e.judge.Deadline(); ok && (!pending || ms < own) {
		return ms, true
	}
	return own, pending
}

func (e *engine) SetTime(ms int64) {
	e.now = ms
	e.copyOf.SetTime(ms)
	e.judge.SetTime(ms)
}

func (e *engine) Fire() error {
	e.now, _ = e.Deadline()
	fired, err := bring(e.copyOf, e.now)
	if e.idle = !fired; err != nil {
		return err
	}
	if fired, err = bring(e.judge, e.now); !fired {
		e.stepped = true
		return nil
	}
	return e.judged(err)
}

// bring moves a copy to a time, which is not after its next deadline.
func bring(c copyOf, ms int64) (fired bool, err error) {
	if deadline, pending := c.Deadline(); pending && deadline == ms {
		return true, c.Fire()
	}
	c.SetTime(ms)
	return false, nil
}

func (e *engine) judged(err error) error {
	if e.stepped, e.atStart = true, nil; err == nil {
		e.observe()
	}
	return err
}

// observe passes on each verdict that is news.
func (e *engine) observe() {
	if e.text = e.judge.AppendEvents(e.text[:0], e.outputs); len(e.text) == 0 {
		return
	}
	e.reader.Reset(e.text)
	for i, more := 0, e.reader.Array(); more; i, more = i+1, e.reader.NextItem() {
		if v := explore.ReadVerdict(&e.reader); v != e.verdicts[i] || !e.tried {
			e.monitor.note(e, i, e.verdicts[i], v)
			e.verdicts[i] = v
		}
	}
	e.tried = e.stepped
}

// A channel is that of both copies.
type channel struct {
	jsonl.Channel
	judged jsonl.Channel
	engine *engine
}

func (c *channel) Read(r *wire.Reader) {
	c.engine.reader = *r
	c.judged.Read(&c.engine.reader)
	c.engine.reader = wire.Reader{}
	c.Channel.Read(r)
}

func (c *channel) Send() error {
	if err := c.Channel.Send(); err != nil {
		return err
	}
	c.engine.idle = false
	c.engine.events++
	return c.engine.judged(c.judged.Send())
}
