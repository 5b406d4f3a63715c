package partition

import (
	"bytes"
	"context"
	"errors"
	"fmt"

	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/state"
)

// A run is an instance in memory.
type run struct {
	engine  state.Engine
	inputs  []jsonl.Input
	numbers jsonl.Numbers
	// since holds the steps after the key's instance was captured. Running them again undoes a later one that fails.
	since []event
}

// maxSince bounds the steps that are kept for that.
const maxSince = 4096

// advance runs all that a key has due up to a time. A deadline comes before an event of the same millisecond.
func (p *partition) advance(ctx context.Context, k *key, until int64) error {
	if k.version != p.Lineage.Number && k.broken == nil {
		if err := p.upgrade(ctx, k); err != nil {
			return err
		}
	}
	for due := p.due(k); due <= until; due = p.due(k) {
		var err error
		switch p.Clock = max(p.Clock, due); {
		case due == k.deadline && !k.stalled:
			err = p.step(ctx, k, event{time: due})
		case due == p.expiry(k):
			k.run, k.life = nil, life{deadline: never}
			p.touch(k)
		default:
			e := k.held[0]
			k.held = k.held[1:]
			p.touch(k)
			err = p.step(ctx, k, e)
		}
		if err == nil {
			err = p.makeRoom(ctx)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// due gives when something next happens to a key of itself.
func (p *partition) due(k *key) int64 {
	if k.broken != nil {
		return never
	}
	due := p.expiry(k)
	if !k.stalled {
		due = min(due, k.deadline)
	}
	if len(k.held) > 0 {
		due = min(due, k.held[0].time)
	}
	return due
}

func (p *partition) expiry(k *key) int64 {
	if p.Lineage.Expire == 0 || k.steps == 0 || k.deadline != never && !k.stalled {
		return never
	}
	return max(k.lastEvent+p.Lineage.Expire, k.lastStep)
}

var errStalled = errors.New("the step of an earlier deadline failed, and the key cannot go past it")

// step runs an event or a deadline. If the program fails, that is reported, and the key stays as it was.
func (p *partition) step(ctx context.Context, k *key, e event) error {
	plan, err := p.Lineage.Plan(ctx, p.Lineage.Number)
	if err != nil {
		return err
	}
	count, size, outputs := len(p.messages), p.size, p.tally.outputs
	retract := func() { p.messages, p.size, p.tally.outputs = p.messages[:count], size, outputs }
	fault := k.broken
	if fault == nil && k.stalled {
		fault = errStalled
	}
	if fault != nil {
		p.reject("event", k.name(), p.subjectOf(k.name(), e), e.sequence, e.value, fault)
		return nil
	}
	var before []event
	if k.run != nil {
		before = k.run.since
	}
	if fault = p.perform(k, plan, e); fault == nil {
		p.stepped(k, e)
		return nil
	}
	k.run = nil
	for _, e := range before {
		if err := p.perform(k, plan, e); err != nil {
			return fmt.Errorf("%w: %w", errUnrepeatable, err)
		}
	}
	retract()
	if p.capture(k); e.input != "" {
		p.reject("event", k.name(), p.subjectOf(k.name(), e), e.sequence, e.value, fault)
	} else {
		k.stalled = true
		p.touch(k)
		p.reject("timer", k.name(), "", 0, fmt.Append(nil, e.time), fault)
	}
	return nil
}

func (p *partition) stepped(k *key, e event) {
	if k.lastStep = e.time; e.input != "" {
		k.steps, k.lastEvent = k.steps+1, e.time
	} else {
		p.tally.timers++
	}
	k.noteDeadline()
	if p.touch(k); len(k.run.since) >= maxSince {
		p.capture(k)
	}
}

// perform runs a step on the key's engine, which it makes if need be, and adds the outputs to the commit.
func (p *partition) perform(k *key, plan *state.Plan, e event) error {
	return guard(func() (err error) {
		if k.run == nil && k.instance != nil {
			err = p.restore(k, plan, 0)
		} else if k.run == nil {
			k.run = &run{engine: p.another()}
			k.run.engine.SetTime(e.time)
			if k.run.inputs, err = k.run.engine.Start(); err == nil {
				p.emit(k, 0, e.time, true)
			}
		}
		if err != nil {
			return err
		}
		steps := k.steps
		if e.input == "" {
			err = k.run.engine.Fire()
		} else {
			steps, err = steps+1, p.send(k.run, e)
		}
		if err == nil {
			k.run.since = append(k.run.since, e)
			p.emit(k, steps, e.time, k.run.engine.Changed())
		}
		return err
	})
}

// send checks the event again, since another version may have accepted and held it.
func (p *partition) send(r *run, e event) error {
	in, err := p.input(e.input)
	if err != nil {
		return err
	}
	channel := r.inputs[in.index].Channel
	p.reader.Reset(e.value)
	channel.Read(&p.reader)
	if err := p.reader.End(); err != nil {
		return err
	}
	r.engine.SetTime(e.time)
	return channel.Send()
}

// restore gives the key an engine, and emits the values that start afresh, at a time no earlier than the one given.
func (p *partition) restore(k *key, plan *state.Plan, at int64) (err error) {
	r := &run{engine: p.another()}
	r.engine.SetTime(at)
	if r.inputs, err = r.engine.Restore(plan, k.instance, &r.numbers); err != nil {
		return err
	}
	k.run = r
	fresh := r.engine.Changed()
	if !fresh {
		p.scratch = r.engine.AppendValue(p.scratch[:0], &r.numbers)
	}
	p.emit(k, k.steps, at, fresh)
	return nil
}

// capture brings the key's instance up to its engine.
func (p *partition) capture(k *key) {
	if k.run == nil || len(k.run.since) == 0 {
		return
	}
	p.scratch = k.run.engine.AppendState(p.scratch[:0], &k.run.numbers)
	k.instance, k.run.since = bytes.Clone(p.scratch), nil
}

func (k *key) noteDeadline() {
	k.deadline = never
	if ms, pending := k.run.engine.Deadline(); pending {
		k.deadline = ms
	}
}
