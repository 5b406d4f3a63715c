package infer

import (
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/explain"
	"rizzo2go/typecheck/internal/load"
	"rizzo2go/typecheck/internal/model"
	"rizzo2go/typecheck/internal/recursion"
)

const preludeName = "Prelude"

// A session holds what the modules of one program share.
type session struct {
	types    *model.Universe
	messages *explain.Log

	checked map[*load.File]*model.Module
	waiting []*model.Module // each is waiting for the next
	modules []*model.Module // each after those that it uses

	program  typed.Program
	sound    []*typed.Def // the top-level definitions without errors
	own      []*typed.Def // those of them that are not the standard library's
	marks    recursion.Marks
	inputs   map[string]*model.Symbol
	matches  []match
	bindings map[*model.Symbol]*binding // of the names that one defines
}

func newSession(sources *load.Program) *session {
	types := model.NewUniverse()
	b := types.Builtin
	return &session{
		types:    types,
		messages: &explain.Log{Sources: sources},
		bindings: map[*model.Symbol]*binding{},
		checked:  map[*load.File]*model.Module{},
		marks:    recursion.Marks{Recursive: map[*typed.Def]bool{}, Eager: map[*typed.Def]bool{}, Constrained: map[*typed.TypeVar]bool{}},
		inputs:   map[string]*model.Symbol{},
		program: typed.Program{Builtins: typed.Builtins{
			Bool: b.Bool.Data, List: b.List.Data, Maybe: b.Maybe.Data, Select: b.Selection.Data, Sum: b.Sum.Data,
		}},
	}
}

// checkModule checks a module, after any that it turns out to use.
func (l *session) checkModule(f *load.File) *checker {
	for _, d := range f.Errors {
		l.messages.Record(d, true)
	}
	m := &model.Module{File: f, Scope: model.NewScope(l.types.Builtin)}
	m.Scope.Self = &model.Symbol{Name: m.Name, Kind: names.ModuleSymbol, Module: m, Span: diag.Span{File: m.Syntax.Source}, Doc: m.Syntax.Doc}
	l.checked[f] = m
	l.types.AllowFor(f.Size)
	l.waiting = append(l.waiting, m)

	c := newChecker(l, m)
	if prelude := c.Sources.Std(preludeName); f != prelude {
		if used := c.useModule(prelude, syntax.Name{Place: syntax.Place{Span: m.Scope.Self.Span}, Text: preludeName}); used != nil {
			m.Scope.Prelude = used.Scope
		}
	}
	c.checkFile()

	l.waiting = l.waiting[:len(l.waiting)-1]
	l.modules = append(l.modules, m)
	return c
}
