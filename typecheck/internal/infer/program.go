package infer

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/std"
	"rizzo2go/typecheck/internal/coverage"
	"rizzo2go/typecheck/internal/recursion"
)

// Config is typecheck.Config.
type Config struct {
	Main     string
	Runnable bool
	Total    bool
	ReadFile func(path string) ([]byte, error)
}

// Result is typecheck.Result.
type Result struct {
	Program     *typed.Program
	Diagnostics []diag.Diagnostic
	Info        *names.Info
	Files       []string
}

// Load checks the file at path with all that it imports.
func Load(path string, cfg Config) *Result {
	l := newLoader(cfg.ReadFile)
	l.dir = filepath.Dir(path)
	src, err := l.read(path)
	if err != nil {
		result := unreadable(path, "cannot read the file: "+readFailure(err))
		result.Files = []string{path}
		return result
	}
	l.files = []string{path}
	root, key := &Module{Path: path}, moduleKey{path: filepath.Clean(path)}
	if name := strings.TrimSuffix(filepath.Base(path), syntax.Extension); l.isStdSource(name, src) {
		root.Std, key = true, moduleKey{std: name}
	}
	return l.checkModule(root, key, path, src).finishProgram(cfg)
}

// LoadStd checks one module of the standard library, which becomes Info.Root.
func LoadStd(module string) *Result {
	shownName := "std/" + module + syntax.Extension
	text, ok := std.Source(module)
	if !ok {
		return unreadable(shownName, "there is no such standard module")
	}
	root := &Module{Name: module, Std: true}
	return newLoader(nil).checkModule(root, moduleKey{std: module}, shownName, []byte(text)).finishProgram(Config{})
}

func unreadable(path, message string) *Result {
	return &Result{Info: &names.Info{}, Diagnostics: []diag.Diagnostic{{Span: diag.Span{File: diag.NewFile(path, "")}, Message: message}}}
}

// finishProgram runs the checks that span modules, once the program's own file has been checked.
func (c *checker) finishProgram(cfg Config) *Result {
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

	result := &Result{Info: publish(c.module, c.modules), Files: c.files}
	for _, d := range c.diagnostics {
		result.Diagnostics = append(result.Diagnostics, diag.Diagnostic(*d))
	}
	diag.Sort(result.Diagnostics)
	if c.errors > maxErrors {
		last := &result.Diagnostics[len(result.Diagnostics)-1]
		last.Notes = append(last.Notes, fmt.Sprintf("There are more errors. At most %d are shown.", maxErrors))
	}
	if c.errors == 0 {
		program := c.program // a copy, so that the result does not keep the checker alive
		result.Program = &program
	}
	return result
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
func (c *checker) chooseMain(cfg Config) *typed.Def {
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
