package verify

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/sample"
	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/wire"
)

// A Stream is made-up input for the virtual clock.
type Stream struct {
	Lines []string
	// Changes counts the lines after which the output was not what it had been.
	Changes int
	// Cut says why the stream is shorter than was asked for: the interpreter stopped on the line that came next.
	Cut error
}

// Events makes up count lines for p. The error says why the interpreter cannot even start it.
func Events(p *typed.Program, opts interp.Options, seed uint64, count int) (Stream, error) {
	m, err := interp.New(p, opts)
	if err != nil {
		return Stream{}, err
	}
	if _, err := m.Start(); err != nil {
		return Stream{}, err
	}
	d := player{Source: sample.New(p.Builtins, p.File.Text, seed), machine: m, timed: m.Traits().Timed, outputs: len(p.Outputs)}
	if err := d.print(true); err != nil {
		return Stream{}, err
	}
	var s Stream
	for range count {
		before, events := d.output, d.events
		line, err := d.next()
		if s.Cut = err; line == "" || err != nil {
			break
		}
		if s.Lines = append(s.Lines, line); d.output != before || d.events > events {
			s.Changes++
		}
	}
	return s, nil
}

// A player takes the interpreter through each line as it makes it up.
type player struct {
	*sample.Source
	machine *interp.Machine
	timed   bool
	outputs int
	numbers jsonl.Numbers
	output  string // of main
	events  int    // steps in which an output had one
	now     int64
	used    []*interp.Port // some of which the program may have let go
}

func (d *player) print(changed bool) (err error) {
	defer func() {
		if err = d.machine.Err(); err != nil {
			_ = recover() // AppendValue panicked with that same error
		}
	}()
	if changed {
		d.output = string(d.machine.AppendValue(nil, &d.numbers))
	}
	for i := range d.outputs {
		d.events += min(len(d.machine.AppendEvents(nil, i)), 1)
	}
	return nil
}

func (d *player) stepped(err error) error {
	if err != nil {
		return err
	}
	return d.print(d.machine.Changed())
}

// next gives "" if the program takes no input at all.
func (d *player) next() (string, error) {
	var inputs, numbered []*interp.Port
	for _, p := range d.machine.Ports() {
		switch name, _ := p.Address(); {
		case p.Type().Kind == jsonl.Opaque || !d.Inhabited(p.Carries()):
		case name != "":
			inputs = append(inputs, p)
		default:
			numbered = append(numbered, p)
		}
	}
	_, pending := d.machine.Deadline()
	switch {
	case d.timed && (len(inputs)+len(numbered) == 0 || d.Chance(10) || pending && d.Chance(25)):
		return d.passTime()
	case len(d.used) > 0 && d.Chance(5):
		return d.send(sample.Pick(d.Source, d.used...))
	case len(numbered) > 0 && (len(inputs) == 0 || d.Chance(45)):
		return d.send(sample.Pick(d.Source, numbered...))
	case len(inputs) > 0:
		return d.send(sample.Pick(d.Source, inputs...))
	}
	return "", nil
}

func (d *player) send(p *interp.Port) (string, error) {
	name, number := p.Address()
	address := sample.Quoted(name)
	if name == "" {
		if address = strconv.FormatInt(number, 10); !slices.Contains(d.used, p) {
			d.used = append(d.used, p)
		}
	}
	value := d.Value(p.Carries(), 8)
	var r wire.Reader
	r.Reset([]byte(value))
	if p.Read(&r); r.End() != nil {
		return "", fmt.Errorf("the made-up value %s was refused, which is a bug in rizzo2go: %w", value, r.End())
	}
	line := `{"chan":` + address + `,"value":` + value + "}"
	if p.Type().Kind == jsonl.Unit {
		line = `{"chan":` + address + "}"
	}
	return line, d.stepped(p.Send())
}

// maxFires bounds the deadlines that one line passes.
const maxFires = 8

// passTime moves the clock a little, or to just before, on or after the next deadline.
func (d *player) passTime() (string, error) {
	wait := sample.Pick(d.Source, 1+d.Int64N(5), int64(d.Constant()))
	if deadline, ok := d.machine.Deadline(); ok && deadline < math.MaxInt64/8 && d.Chance(85) {
		gap := deadline - d.now
		wait = sample.Pick(d.Source, gap, gap, gap-1, gap+1, 1+d.Int64N(2*gap))
	}
	target := d.now + wait
	for fired := 1; ; fired++ {
		deadline, ok := d.machine.Deadline()
		if !ok || deadline > target {
			break
		}
		if fired == maxFires {
			target = deadline
		}
		if err := d.stepped(d.machine.Fire()); err != nil {
			return "", err
		}
	}
	d.now = target
	d.machine.SetTime(target)
	return fmt.Sprintf(`{"time":%d}`, target), nil
}
