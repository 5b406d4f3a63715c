package state

import (
	"sync"

	"rizzo2go/rt"
)

// A Program is the rt.State of a build that can save. Its generated struct embeds an Instance.
type Program interface {
	rt.State
	// Catalogue gives the same pointer for every instance.
	Catalogue() *Catalogue
	// Prepare keeps the inputs, and evaluates the top-level values that are never stored.
	Prepare(m *rt.Machine)
	// Evaluate starts the top-level value of a form.
	Evaluate(m *rt.Machine, form int)
	// Hold keeps the roots.
	Hold(m *rt.Machine)
	// Describe is Heap.Value.
	Describe(w *Writer, m *rt.Machine, form int)
	// Build is the first argument of Reader.Load. The forms after the catalogue's are those of Fusions.
	Build(r *Reader, m *rt.Machine, form int) any
	// Fusions lists the fused signals that Build can make, in order of preference.
	Fusions() []Fusion

	Saved() *Instance
}

// An Instance is what this package keeps for each machine.
type Instance struct {
	absent    []bool
	restoring *restoring
}

type restoring struct {
	reader   *Reader
	numbered func(form int, channel any, number int64)
	restored Restored
	err      error
}

// Saved implements Program.
func (in *Instance) Saved() *Instance { return in }

// Fusions implements Program, for one that fuses nothing.
func (*Instance) Fusions() []Fusion { return nil }

// Restoring gives the first argument of Before.
func (in *Instance) Restoring() *Reader {
	if in.restoring == nil {
		return nil
	}
	return in.restoring.reader
}

// Embedded gives a function that parses a generated catalogue when it is first needed.
func Embedded(text string) func() *Catalogue {
	return sync.OnceValue(func() *Catalogue {
		c, err := ParseCatalogue([]byte(text))
		if err != nil {
			panic(err)
		}
		return c
	})
}

// Init is the Init method of a Program.
func Init(m *rt.Machine, p Program) {
	defer m.Pin()
	p.Prepare(m)
	forms, job := p.Catalogue().forms, p.Saved().restoring
	if job == nil {
		for _, value := range p.Catalogue().values {
			p.Evaluate(m, value)
		}
		p.Hold(m)
		return
	}
	build := func(form int) any {
		fields := job.reader.fields
		built := p.Build(job.reader, m, form)
		if form < len(forms) && forms[form].Kind == "channel" && fields[0] != 0 && job.numbered != nil {
			job.numbered(form, built, int64(fields[0]))
		}
		return built
	}
	job.reader.fuse(p.Fusions())
	job.err = job.reader.Load(build, func(form int) {
		job.restored.FreshMain = job.restored.FreshMain || forms[form].Root && forms[form].Kind == "value"
		p.Evaluate(m, form)
	})
	if job.err == nil {
		p.Hold(m)
	}
}

// Restored tells how Restore went. An output that started afresh has ticked.
type Restored struct {
	Numbers   int64 // how many channels have had one
	FreshMain bool
}

// Restore takes the place of m.Start(p). It calls numbered, unless that is nil, with each *rt.Chan that had a number.
// After an error the machine is of no use.
func Restore(m *rt.Machine, p Program, plan *Plan, instance []byte, numbered func(form int, channel any, number int64)) (Restored, error) {
	r, err := plan.Open(instance)
	if err != nil {
		return Restored{}, err
	}
	job := &restoring{reader: r, numbered: numbered, restored: Restored{Numbers: r.Numbers()}}
	*p.Saved() = Instance{absent: r.Absent(), restoring: job}
	m.SetTime(r.Now())
	m.Start(p)
	p.Saved().restoring = nil
	return job.restored, job.err
}

// Append appends the instance of a machine that runs a Program, between steps. A channel's number is the result of its
// hook's method "Number() int64", if it has one.
func Append(b []byte, m *rt.Machine, numbers int64) []byte {
	p := m.State.(Program)
	return p.Catalogue().Append(b, Heap{
		Now: m.Now(), Numbers: numbers, Absent: p.Saved().absent,
		Value: func(w *Writer, form int) {
			w.machine = m
			p.Describe(w, m, form)
		},
	})
}

// A describer is a generated closure, Later or tail. A tail describes its whole signal.
type describer interface{ Describe(w *Writer) }

// Machine gives the machine that Append was called for.
func (w *Writer) Machine() *rt.Machine { return w.machine }

// Code describes a generated closure or Later.
func (w *Writer) Code(code any) {
	w.Shared(code, 0, func(w *Writer, code any) { code.(describer).Describe(w) })
}

// Signal describes a signal.
func (w *Writer) Signal(n *rt.Node) {
	w.Source(n, func(w *Writer, object any) {
		n := object.(*rt.Node)
		if tail, ok := n.Tail.(describer); ok {
			tail.Describe(w)
		} else {
			rt.Glue(n).(interface{ DescribeSignal(*Writer, *rt.Node) }).DescribeSignal(w, n)
		}
	})
}

// Channel ends the description of a source that is neither an input nor a cell, as one of three forms.
func (w *Writer) Channel(s *rt.Source, channel, timer, stopped int) {
	switch t, isTimer := w.machine.TimerOf(s); {
	case t.Pending:
		w.Timer(t.Deadline, t.Period)
		w.Form(timer)
	case isTimer:
		w.Form(stopped)
	default:
		var number int64
		if hook, ok := w.machine.Hook(s).(interface{ Number() int64 }); ok {
			number = hook.Number()
		}
		w.Int(number)
		w.Form(channel)
	}
}
