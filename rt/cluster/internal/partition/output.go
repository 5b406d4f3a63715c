package partition

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"rizzo2go/rt/cluster/internal/store"
	"rizzo2go/rt/cluster/internal/subject"
)

// emit adds what the key's latest step gave to the commit.
func (p *partition) emit(k *key, step, time int64, main bool) {
	var header []string
	output := func(name string, value []byte) {
		if header == nil {
			header = withKey([]string{subject.StepHeader, strconv.FormatInt(step, 10), subject.TimeHeader, strconv.FormatInt(time, 10)}, k.name())
		}
		p.tally.outputs++
		p.publish(string(p.Job.Job)+".out."+name+"."+k.token, header, bytes.Clone(value))
	}
	if main && p.hasMain {
		p.scratch = k.run.engine.AppendValue(p.scratch[:0], &k.run.numbers)
		output("main", p.scratch)
	}
	for i, o := range p.outputs {
		p.scratch = k.run.engine.AppendEvents(p.scratch[:0], i)
		for line := range bytes.Lines(p.scratch) {
			output(o.Name, line[:len(line)-1])
		}
	}
}

func withKey(header []string, key subject.Key) []string {
	if key.Long == "" {
		return header
	}
	return append(header, subject.KeyHeader, key.Long)
}

// reject adds a message for JOB.bad to the commit. The key and the origin may be missing.
func (p *partition) reject(kind string, key subject.Key, origin string, sequence uint64, body []byte, reason error) {
	to := p.Job.Under("bad." + kind + "." + key.Token)
	if key.Token == "" {
		to = p.Job.Under("bad.subject")
	}
	header := withKey([]string{subject.ReasonHeader, oneLine(reason.Error())}, key)
	if origin != "" {
		header = append(header, subject.SubjectHeader, oneLine(origin), subject.SequenceHeader, strconv.FormatUint(sequence, 10))
	}
	p.tally.bad++
	p.publish(to, header, body)
}

// oneLine makes any text fit a header.
func oneLine(text string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsControl(c) {
			return ' '
		}
		return c
	}, text[:min(len(text), 2000)])
}

// publish adds a message for users, in numbered parts if it is too large for one.
func (p *partition) publish(to string, header []string, body []byte) {
	if len(body) <= p.Job.MaxData {
		p.add(store.Message{Subject: to, Header: header, Data: body})
		return
	}
	parts := slices.Collect(slices.Chunk(body, p.Job.MaxData))
	for i, part := range parts {
		p.add(store.Message{Subject: to, Header: append(slices.Clip(header), subject.PartHeader, fmt.Sprintf("%d/%d", i+1, len(parts))), Data: part})
	}
}
