package infer

import (
	"cmp"
	"fmt"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/coverage"
	"rizzo2go/typecheck/internal/lint"
	"rizzo2go/typecheck/internal/load"
	"rizzo2go/typecheck/internal/model"
	"rizzo2go/typecheck/internal/recursion"
)

// Options are as in typecheck.Config.
type Options struct {
	Main            string
	Runnable, Total bool
}

// Check checks a program whose root has been read. The typed tree is nil if any of the diagnostics is an error.
func Check(sources *load.Program, cfg Options) (*typed.Program, []diag.Diagnostic, *names.Info) {
	return newSession(sources).checkModule(sources.Root).finishProgram(cfg)
}

// finishProgram runs the checks that span modules, once the program's own file has been checked.
func (c *checker) finishProgram(cfg Options) (*typed.Program, []diag.Diagnostic, *names.Info) {
	c.program.File, c.program.Doc = c.Module.Syntax.Source, c.Module.Syntax.Doc
	var entries []*typed.Def
	if main := c.chooseMain(cfg); main != nil {
		entries = append(entries, main)
	}
	for _, o := range c.outputs {
		entries = append(entries, o.binding.def)
		c.program.Outputs = append(c.program.Outputs, &typed.Output{Def: o.binding.def, Each: o.signature.Each})
	}

	if !c.SawLargeType { // these checks walk types as trees
		for _, d := range c.checkTotality(entries, cfg.Total) {
			c.Report(d)
		}
	}
	if c.Errors == 0 {
		for _, d := range c.lint() {
			c.Report(d)
		}
	}

	diagnostics, info := c.Sorted(), model.Publish(c.Module, c.modules)
	if c.Errors > 0 {
		return nil, diagnostics, info
	}
	c.findCollections()
	program := c.program // a copy, so that it does not keep the checker alive
	return &program, diagnostics, info
}

// lint gives the warnings that need the types of a whole program.
func (c *checker) lint() []diag.Diagnostic {
	found := lint.Negations(c.own)
	if main := c.program.Main; main != nil {
		found = append(found, lint.Main(&c.program, c.Show(c.Scope.Own[model.ValueSpace][main.Name].Typ))...)
	}
	return found
}

// checkTotality checks that every match has a clause to take and every recursion ends.
func (c *checker) checkTotality(entries []*typed.Def, refusePartial bool) (found []diag.Diagnostic) {
	for _, m := range c.matches {
		if !m.owner.failed {
			found = append(found, coverage.Check(m.Match, c.Builtin.List.Data)...)
		}
	}
	calls := recursion.NewGraph(c.sound, c.marks)
	found = append(found, calls.Check(c.own)...)
	if !refusePartial {
		return found
	}
	if entries == nil {
		return append(found, calls.Partials(c.defs)...)
	}
	return append(found, calls.Partials(entries)...)
}

// chooseMain sets Program.Main, and gives the definition that the user named, or nil.
func (c *checker) chooseMain(cfg Options) *typed.Def {
	name := cmp.Or(cfg.Main, "main")
	s := c.Scope.Own[model.ValueSpace][name]
	if s == nil || s.Kind == names.CtorSymbol {
		if (cfg.Main != "" || cfg.Runnable && c.outputs == nil) && c.Errors == 0 {
			d := c.Errorf(c.Scope.Self.Span, "this file does not define `%s`", name)
			advice := fmt.Sprintf("add `%s = ...`, or choose another entry point with --main", name)
			if cfg.Main == "" {
				advice = "add `main = ...`, declare an output with `output name : Sig ...`, or choose another entry point with --main"
				d.Notes = c.importedOutputs()
			}
			d.Hint = cmp.Or(c.DidYouMean(name, "", func() []string { return c.Scope.PublicNames(model.ValueSpace) }), advice)
		}
		return nil
	}
	c.program.Main = s.Def
	if c.Errors == 0 && (len(s.Params) > 0 || s.Def.Body == nil) {
		body, t := c.mention(reference{symbol: s}, s.Span)
		c.program.Main = &typed.Def{Name: s.Name, Doc: s.Doc, Span: s.Span, Type: c.Export(t, s.Span), Body: body}
		c.program.Defs = append(c.program.Defs, c.program.Main)
		c.finishTypes()
	}
	return s.Def
}
