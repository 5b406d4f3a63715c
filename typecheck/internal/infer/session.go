package infer

import (
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/load"
	"rizzo2go/typecheck/internal/recursion"
)

const (
	preludeName = "Prelude"
	maxErrors   = 100 // and as many warnings; later ones are only counted
)

// A session holds what the modules of one program share.
type session struct {
	sources  *load.Program
	builtin  *builtins
	walks    int // numbers the walks over types
	typeWork int // what is left of it

	checked map[*load.File]*Module
	waiting []*Module // each is waiting for the next
	modules []*Module // each after those that it uses

	program typed.Program
	sound   []*typed.Def // the top-level definitions without errors
	marks   recursion.Locals
	inputs  map[string]*Symbol
	matches []match

	diagnostics      []*draft
	errors, warnings int
	sawLargeType     bool
}

func newSession(sources *load.Program) *session {
	b := newBuiltins()
	return &session{
		sources:  sources,
		builtin:  b,
		typeWork: baseTypeWork,
		checked:  map[*load.File]*Module{},
		marks:    recursion.Locals{Recursive: map[*typed.Def]bool{}, Eager: map[*typed.Def]bool{}},
		inputs:   map[string]*Symbol{},
		program: typed.Program{Builtins: typed.Builtins{
			Bool: b.bool.Data, List: b.list.Data, Maybe: b.maybe.Data, Select: b.selection.Data, Sum: b.sum.Data,
		}},
	}
}

// A draft is a diagnostic that has been reported, and can still be given notes and a hint.
type draft diag.Diagnostic

// report counts a diagnostic, and shows it unless it is likely to come from a syntax error.
func (l *session) report(d diag.Diagnostic) *draft { return l.record(d, !l.sources.Misread(d.Span)) }

func (l *session) record(d diag.Diagnostic, shown bool) *draft {
	counter := &l.errors
	if d.Severity == diag.Warning {
		counter = &l.warnings
	}
	if *counter++; *counter <= maxErrors && shown {
		l.diagnostics = append(l.diagnostics, (*draft)(&d))
	}
	return (*draft)(&d)
}

// checkModule checks a module, after any that it turns out to use.
func (l *session) checkModule(f *load.File) *checker {
	for _, d := range f.Errors {
		l.record(d, true)
	}
	m := &Module{File: f, scope: newScope(l.builtin)}
	m.scope.self = &Symbol{Name: m.Name, Kind: names.ModuleSymbol, Module: m, Span: diag.Span{File: m.Syntax.Source}, Doc: m.Syntax.Doc}
	l.checked[f] = m
	l.typeWork += typeWorkPerByte * f.Size
	l.waiting = append(l.waiting, m)

	c := newChecker(l, m)
	if prelude := l.sources.Std(preludeName); f != prelude {
		if used := c.useModule(prelude, syntax.Name{Place: syntax.Place{Span: m.scope.self.Span}, Text: preludeName}); used != nil {
			m.scope.prelude = used.scope
		}
	}
	c.checkFile()

	l.waiting = l.waiting[:len(l.waiting)-1]
	l.modules = append(l.modules, m)
	return c
}
