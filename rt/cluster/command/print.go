package command

import (
	"context"
	"encoding/json"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"rizzo2go/rt/cluster/internal/store"
	"rizzo2go/rt/cluster/internal/subject"
	"rizzo2go/rt/internal/emit"
	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/state"
)

// A printer prints a job's outputs as a run would.
type printer struct {
	job     *store.Job
	feed    *store.Feed
	sink    *emit.Sink
	lines   emit.Printer
	outputs []jsonl.Output
	hasMain bool
	// last gives the sequence number of the last message that was sent to each partition.
	last chan []uint64

	positions map[string]uint64 // by the subject of a partition's commits
	parts     map[string][]byte // of large messages, by subject
	sawBad    bool
}

// newPrinter starts at the present end of the outputs.
func (c *call) newPrinter(ctx context.Context, job *store.Job, e state.Engine, sink *emit.Sink) (*printer, error) {
	end, err := job.End(ctx)
	if err != nil {
		return nil, err
	}
	p := &printer{
		job: job, feed: job.Results(end), sink: sink, outputs: e.Outputs(), hasMain: !e.Traits().NoMain,
		last: make(chan []uint64, 1), positions: map[string]uint64{}, parts: map[string][]byte{},
	}
	var files []os.FileInfo
	for _, arg := range c.sending.Files {
		_, path, _ := strings.Cut(arg, "=")
		for _, name := range []string{arg, path} {
			if info, err := os.Stat(name); err == nil {
				files = append(files, info)
			}
		}
	}
	if p.lines, err = jsonl.NewPrinter(e, c.sending.Options, true, c.Time != ""); err == nil {
		err = sink.Create(c.sending.Out, "", append(files, emit.FileOf(os.Stdin)...))
	}
	if err != nil {
		return nil, emit.Misuse{Cause: err}
	}
	return p, sink.Print(p.lines.Header())
}

// impatience is how long the job may be silent before the user is told why nothing happens.
const impatience = 10 * time.Second

func (p *printer) run(ctx context.Context) error {
	defer p.feed.Close()
	var targets []uint64
	for heard, told := time.Now(), false; ctx.Err() == nil; {
		select {
		case targets = <-p.last:
			heard = time.Now()
		default:
		}
		if targets != nil && p.reached(targets) {
			return nil
		}
		deliveries, err := p.feed.Take(ctx, 100*time.Millisecond)
		if err != nil {
			store.Sleep(ctx, 250*time.Millisecond)
		} else if len(deliveries) == 0 {
			_, _ = p.feed.Exhausted(ctx) // only so that a dead consumer is replaced
		}
		for i := range deliveries {
			if heard, err = time.Now(), p.take(&deliveries[i]); err != nil {
				return err
			}
		}
		if err := p.sink.Flush(); err != nil {
			return err
		}
		if targets != nil && !told && time.Since(heard) > impatience {
			p.sink.Say("note: the events have been sent, and wait for a worker of the job %s\n", p.job.Job)
			told = true
		}
	}
	return ctx.Err()
}

func (p *printer) reached(targets []uint64) bool {
	for partition, target := range targets {
		if p.positions[p.job.Commit(partition)] < target {
			return false
		}
	}
	return true
}

func (p *printer) take(d *store.Delivery) error {
	tokens := strings.Split(d.Subject, ".")
	if part := d.Header.Get(subject.PartHeader); part != "" {
		p.parts[d.Subject] = append(p.parts[d.Subject], d.Data...)
		if n, of, _ := strings.Cut(part, "/"); n != of {
			return nil
		}
		d.Data = p.parts[d.Subject]
		delete(p.parts, d.Subject)
	}
	key, _ := subject.Key{Token: tokens[len(tokens)-1], Long: d.Header.Get(subject.KeyHeader)}.Text() // a worker spelt it
	switch tokens[1] {
	case "state":
		var record store.Record
		if json.Unmarshal(d.Data, &record) == nil && record.Pieces == 0 {
			p.positions[d.Subject] = record.Position
		}
	case "bad":
		where := "key " + strconv.Quote(key)
		if len(tokens) < 4 {
			where = d.Header.Get(subject.SubjectHeader)
		}
		p.sawBad = true
		p.sink.Say("error: %s: %s\n", where, d.Header.Get(subject.ReasonHeader))
	default:
		at := emit.Moment{Key: key}
		at.Step, _ = strconv.ParseInt(d.Header.Get(subject.StepHeader), 10, 64)
		at.Time, _ = strconv.ParseInt(d.Header.Get(subject.TimeHeader), 10, 64)
		if p.hasMain && tokens[2] == "main" {
			return p.sink.Print(p.lines.AppendMain(nil, &at, d.Data))
		}
		index := slices.IndexFunc(p.outputs, func(o jsonl.Output) bool { return o.Name == tokens[2] })
		return p.sink.Print(p.lines.AppendOutputs(nil, &at, oneEvent{index, d.Data}))
	}
	return nil
}

// oneEvent is the emit.Events of a step that gave only that.
type oneEvent struct {
	output int
	value  []byte
}

func (e oneEvent) AppendEvents(b []byte, output int) []byte {
	if output != e.output {
		return b
	}
	return append(append(b, e.value...), '\n')
}
