package interp

import (
	"errors"
	"slices"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/rt"
	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/state"
)

// ErrTooMuchWork ends a run in which a step goes over Options.MaxWork.
var ErrTooMuchWork = errors.New("one step does more work than the limit allows")

// Options are the unusual ways to run a program.
type Options struct {
	// MaxWork, if not 0, bounds each step by the rules that it applies plus the size of the data that it goes through.
	// Random programs and random events need it, since nothing else keeps them small.
	MaxWork int
	// Externs adds Go functions that externs may name, as "import/path.Func".
	Externs map[string]any
	// Watch lists more top-level values to evaluate and keep running. None has type parameters.
	Watch []*typed.Def
	// OnStep, if not nil, is called once for the start, for each event and for each deadline.
	OnStep func(Step)
	// OnStop, if not nil, is told why a machine stops, for a caller that leaves the running to a host.
	OnStop func(error)
}

// A Machine is one run of a program: the paper's ⟨p; η; Δ⟩ and a clock. It is a jsonl.Engine.
type Machine struct {
	program        *typed.Program
	opts           Options
	defs           []*typed.Def // the top-level definitions that are needed
	types          typed.Builtins
	truth, falsity value
	free           freeNames
	saving         *saving // nil unless the program is frozen

	top         *env // every top-level value of a frozen program; it keeps none alive
	restoring   *state.Reader
	absent      []bool
	main        value
	watched     []*signal
	outputs     []*signal
	heap, spare []*signal // the now heap in order, and room for the next
	step        uint64
	turn, turns uint64 // see nextTurn
	inner       int    // how many inner steps are running
	event       event
	timers      []*timer
	now         int64
	origin      diag.Span

	ports     []*Port
	portTypes []portType
	numbers   *jsonl.Numbers
	changed   bool

	pass          uint64 // of the latest traversal
	depth, stacks int
	work          int // in this step
	stats         rt.Stats
	stopped       error
}

// New prepares a run. Without an entry point, main is (). The error is diag.Refusal.
func New(p *typed.Program, opts Options) (*Machine, error) {
	m := &Machine{
		program: p,
		opts:    opts,
		types:   p.Builtins,
		truth:   construct(p.Builtins.Bool.Ctors[1]),
		falsity: construct(p.Builtins.Bool.Ctors[0]),
		free:    freeNames{exprs: map[typed.Expr][]name{}, defs: map[*typed.Def]mentions{}},
		step:    1,
		turn:    1,
		turns:   1,
		main:    unit{},
	}
	m.defs = m.reached(append(p.Roots(), opts.Watch...))
	if p.Stored == nil {
		m.free.usage = findUsage(m.defs)
	} else if err := m.prepareSaving(); err != nil {
		return nil, err
	}
	if refusals := m.unrunnable(); len(refusals) > 0 {
		return nil, refusals
	}
	return m, nil
}

// Another prepares one more run from a machine that is never started. They share what is known of the program's text, so
// no two may work at the same time.
func (m *Machine) Another(onStep func(Step)) *Machine {
	another := *m
	another.opts.OnStep = onStep
	return &another
}

func (m *Machine) mainType() *typed.Type {
	if m.program.Main == nil {
		return &typed.Type{Kind: typed.KindUnit}
	}
	return m.program.Main.Type
}

// Traits says what kind of program this is.
func (m *Machine) Traits() jsonl.Traits {
	t := m.mainType()
	return jsonl.Traits{
		TextMain: t.Kind == typed.KindSig && t.Args[0].Kind == typed.KindString,
		NoMain:   m.program.Main == nil,
		Timed: m.saving != nil && m.program.Stored.Timed || slices.ContainsFunc(m.reached(m.program.Roots()), func(d *typed.Def) bool {
			return d.Extern != nil && d.Extern.Path == typed.BuiltinPath && slices.Contains([]string{"After", "Every", "Now"}, d.Extern.Name)
		}),
	}
}

// Start takes the initialisation step.
func (m *Machine) Start() ([]jsonl.Input, error) {
	return m.start(func(scope *env) *env { return m.define(m.defs, scope) })
}

// start binds the inputs, lets define add the top-level values, and takes hold of the roots.
func (m *Machine) start(define func(*env) *env) (inputs []jsonl.Input, err error) {
	err = m.guard(func() {
		var scope *env
		for _, d := range m.program.Inputs {
			c := &channel{input: d.Name}
			inputs = append(inputs, jsonl.Input{Name: d.Name, Channel: m.open(c, d.Type.Args[0])})
			scope = scope.bind(d, c)
		}
		if scope = define(scope); m.saving != nil {
			m.top = scope
		}
		if d := m.program.Main; d != nil {
			m.main = scope.lookup(name{def: d})
		}
		for _, o := range m.program.Outputs {
			m.outputs = append(m.outputs, m.follow(o, scope))
		}
		for _, d := range m.opts.Watch {
			m.watched = append(m.watched, m.observeAt(d, scope))
		}
		m.collect()
	})
	return inputs, err
}

// reached gives the top-level definitions that the text of roots reaches, in order of evaluation.
func (m *Machine) reached(roots []*typed.Def) []*typed.Def {
	needed := map[*typed.Def]bool{}
	for todo := slices.Clone(roots); len(todo) > 0; todo = todo[1:] {
		d := todo[0]
		if needed[d] {
			continue
		}
		needed[d] = true
		if d.Body != nil {
			typed.Walk(d.Body, func(e typed.Expr) {
				if v, ok := e.(*typed.Var); ok && !needed[v.Def] {
					todo = append(todo, v.Def)
				}
			})
		}
	}
	return slices.DeleteFunc(slices.Clone(m.program.Defs), func(d *typed.Def) bool { return !needed[d] })
}

func (m *Machine) spend(work int) {
	if m.work += work; m.opts.MaxWork > 0 && m.work > m.opts.MaxWork {
		panic(stop{ErrTooMuchWork})
	}
}

// take takes one reactive step.
func (m *Machine) take(e event) error {
	return m.guard(func() {
		m.work = 0
		m.react(e)
		m.collect()
		if m.changed = m.visiblyUpdated(m.main); !m.changed {
			m.report()
		}
	})
}

// Changed reports whether the latest step updated a signal that is visible in main.
func (m *Machine) Changed() bool { return m.changed }

// AppendValue appends the JSON of main. If that stops the machine, it panics with Err.
func (m *Machine) AppendValue(b []byte, numbers *jsonl.Numbers) []byte {
	m.numbers = numbers
	e := encoder{m, b}
	if err := m.guard(func() {
		if m.program.Main != nil {
			e.value(m.main, m.mainType())
		}
		m.report()
	}); err != nil {
		panic(err)
	}
	return e.out
}

// Err says why the machine has stopped, if it has.
func (m *Machine) Err() error { return m.stopped }

// Stats counts the work so far. Each step visits every live signal.
func (m *Machine) Stats() rt.Stats {
	stats := m.stats
	stats.Steps, stats.Signals, stats.Timers = m.step-1, len(m.heap), len(m.timers)
	return stats
}

// TrackOrigins has nothing to do, since the machine always knows them.
func (m *Machine) TrackOrigins() {}

// Origins visits the origin of each live signal and each pending timer.
func (m *Machine) Origins(visit func(at rt.Origin, timer bool)) {
	short := m.program.ShortNames()
	lineOf := func(at diag.Span) rt.Origin {
		if at.File == nil {
			return rt.Origin{}
		}
		return rt.Origin{File: short(at.File.Name), Line: at.File.LineOf(at.Start)}
	}
	for _, l := range m.heap {
		visit(lineOf(l.origin), false)
	}
	for _, t := range m.timers {
		visit(lineOf(t.origin), true)
	}
}
