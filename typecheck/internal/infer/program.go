package infer

import (
	"cmp"
	"fmt"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/coverage"
	"rizzo2go/typecheck/internal/load"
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
	c.program.File, c.program.Doc = c.module.Syntax.Source, c.module.Syntax.Doc
	var entries []*typed.Def
	if main := c.chooseMain(cfg); main != nil {
		entries = append(entries, main)
	}
	for _, o := range c.outputs {
		entries = append(entries, o.binding.def)
		c.program.Outputs = append(c.program.Outputs, &typed.Output{Def: o.binding.def, Each: o.signature.Each})
	}

	if !c.sawLargeType { // these checks walk types as trees
		for _, d := range c.checkTotality(entries, cfg.Total) {
			c.report(d)
		}
	}

	var diagnostics []diag.Diagnostic
	for _, d := range c.diagnostics {
		diagnostics = append(diagnostics, diag.Diagnostic(*d))
	}
	diag.Sort(diagnostics)
	if c.errors > maxErrors {
		last := &diagnostics[len(diagnostics)-1]
		last.Notes = append(last.Notes, fmt.Sprintf("There are more errors. At most %d are shown.", maxErrors))
	}
	info := publish(c.module, c.modules)
	if c.errors > 0 {
		return nil, diagnostics, info
	}
	c.findCollections()
	program := c.program // a copy, so that it does not keep the checker alive
	return &program, diagnostics, info
}

// checkTotality checks that every match has a clause to take and every recursion ends.
func (c *checker) checkTotality(entries []*typed.Def, refusePartial bool) (found []diag.Diagnostic) {
	for _, m := range c.matches {
		if !m.owner.failed {
			found = append(found, coverage.Check(m.Match, c.builtin.list.Data)...)
		}
	}
	calls := recursion.NewGraph(c.sound, c.marks)
	found = append(found, calls.Check()...)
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
	s := c.scope.own[valueSpace][name]
	if s == nil || s.Kind == names.CtorSymbol {
		if (cfg.Main != "" || cfg.Runnable && c.outputs == nil) && c.errors == 0 {
			d := c.errorf(c.scope.self.Span, "this file does not define `%s`", name)
			advice := fmt.Sprintf("add `%s = ...`, or choose another entry point with --main", name)
			if cfg.Main == "" {
				advice = "add `main = ...`, declare an output with `output name : Sig ...`, or choose another entry point with --main"
				d.Notes = c.importedOutputs()
			}
			d.Hint = cmp.Or(c.didYouMean(name, "", func() []string { return c.scope.publicNames(valueSpace) }), advice)
		}
		return nil
	}
	c.program.Main = s.def
	if c.errors == 0 && (len(s.params) > 0 || s.def.Body == nil) {
		body, t := c.mention(reference{symbol: s}, s.Span)
		c.program.Main = &typed.Def{Name: s.Name, Doc: s.Doc, Span: s.Span, Type: c.export(t, s.Span), Body: body}
		c.program.Defs = append(c.program.Defs, c.program.Main)
		c.finishTypes()
	}
	return s.def
}
