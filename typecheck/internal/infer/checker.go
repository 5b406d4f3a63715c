package infer

import (
	"cmp"
	"fmt"
	"go/token"
	"slices"
	"strings"

	"golang.org/x/mod/module"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/coverage"
)

// A checker checks one module.
type checker struct {
	*session
	module  *Module
	scope   *scope
	listed  []Use        // the names in import lists
	defs    []*typed.Def // the module's top-level definitions
	outputs []output     // in order of definition
	owner   *binding     // the top-level binding being checked

	// What name resolution finds, for inference.
	locals     map[string][]*Symbol // innermost last
	localOrder []string
	unfinished []string     // the let values whose bodies are being resolved
	lookalikes []*lookalike // of the top-level binding being resolved
	references map[*syntax.Name]reference
	blocks     map[*syntax.Decl][]*block // by the first declaration of a let or where

	reported map[problem]bool
	misfits  map[diag.Span]misfit

	recArms   int // how many arms of rec enclose the expression being checked
	level     int
	typeVars  []*Symbol // of the enclosing signatures, innermost last
	fieldUses []*fieldUse
	exports   []export

	// The running unification.
	trail    []change
	compared int
	equal    map[[2]*ty]bool
}

// A match waits for its types to be solved, and then has its coverage checked.
type match struct {
	coverage.Match
	owner *binding
}

func newChecker(l *session, m *Module) *checker {
	return &checker{
		session:    l,
		module:     m,
		scope:      m.scope,
		locals:     map[string][]*Symbol{},
		references: map[*syntax.Name]reference{},
		blocks:     map[*syntax.Decl][]*block{},
		reported:   map[problem]bool{},
		misfits:    map[diag.Span]misfit{},
	}
}

func (c *checker) errorf(span diag.Span, format string, args ...any) *draft {
	c.taint()
	return c.report(diag.Diagnostic{Span: span, Message: fmt.Sprintf(format, args...)})
}

// A problem is a mistake that may show up several times in one top-level binding.
type problem struct {
	about string
	owner *binding
}

// isNews reports whether this is the first such problem in the binding being checked.
func (c *checker) isNews(about string) bool {
	key := problem{about, c.owner}
	known := c.reported[key]
	c.reported[key] = true
	return !known
}

// taint keeps the definition being checked from the passes that need a well-typed tree.
func (c *checker) taint() {
	if c.owner != nil {
		c.owner.failed = true
	}
}

func (c *checker) checkFile() {
	decls := c.module.Syntax.Decls
	for _, decl := range decls {
		switch d := decl.(type) {
		case *syntax.Import:
			c.declareImport(d)
		case *syntax.BadDecl:
			if d.Module.Text != "" {
				c.addModule(d.Module.Text, nil)
				c.scope.incomplete = true
			}
		}
	}
	c.declareTypes(decls)
	for _, decl := range decls {
		switch d := decl.(type) {
		case *syntax.Input:
			c.declareInput(d)
		case *syntax.Extern:
			c.declareExtern(d)
		}
	}
	top := c.resolveTop(decls)
	c.checkListedImports()

	c.defs = append(c.defs, c.inferBlock(top)...)
	c.settleFields()
	c.owner = nil
	for _, d := range c.builtin.datas() {
		c.exportFields(d)
	}
	c.finishTypes()
	c.finishOutputs(top)

	c.program.Defs = append(c.program.Defs, c.defs...)
	for _, b := range top.bindings {
		if !b.failed {
			c.sound = append(c.sound, b.def)
		}
	}
	slices.SortStableFunc(c.module.Symbols, func(a, b *Symbol) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	slices.SortStableFunc(c.module.Uses, func(a, b Use) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
}

// declare adds a top-level name, unless the file already has it.
func (c *checker) declare(s *Symbol) {
	own := c.scope.own[s.space()]
	if first := own[s.Name]; first != nil {
		c.duplicate(first, s)
		return
	}
	own[s.Name] = s
	if s.Kind != names.CtorSymbol && !isPrivate(s.Name) {
		c.module.Symbols = append(c.module.Symbols, s)
	}
}

func (c *checker) duplicate(first, second *Symbol) {
	if first.broken || second.broken {
		return
	}
	if first.Span.Start > second.Span.Start {
		first, second = second, first
	}
	d := c.errorf(second.Span, "`%s` is already defined on line %d", first.Name, cmp.Or(first.Span, second.Span).Line())
	switch {
	case first.binding.hasParams() && second.binding.hasParams():
		d.Hint = "the clauses of a function must stand together"
		first.binding.failed, second.binding.failed = true, true // neither part need cover every case
	case (first.Kind == names.CtorSymbol) != (second.Kind == names.CtorSymbol):
		d.Notes = []string{"Constructors and values share one set of names."}
	}
}

func (c *checker) newDef(s *Symbol) *typed.Def {
	s.def = &typed.Def{Name: s.Name, Doc: s.Doc, Span: s.Span}
	if s.Kind != names.LocalSymbol {
		s.def.Module = c.module.Label
	}
	return s.def
}

// setType gives a value its type.
func (c *checker) setType(s *Symbol, params []*ty, t *ty) {
	s.params, s.typ = params, t
	s.def.Type, s.def.TypeParams = c.export(t, s.Span), typeVarsOf(params)
}

func typeVarsOf(params []*ty) []*typed.TypeVar {
	var vars []*typed.TypeVar
	for _, param := range params {
		vars = append(vars, param.param)
	}
	return vars
}

func (c *checker) declareInput(decl *syntax.Input) {
	s := c.newSymbol(decl.Name, names.InputSymbol, decl.Doc)
	c.program.Inputs = append(c.program.Inputs, c.newDef(s))
	c.declare(s)
	if other := c.inputs[s.Name]; other != nil && other.Module != c.module {
		c.errorf(s.Span, "the input `%s` is already declared at %s", s.Name, other.Span).
			Notes = []string{"Events find their input by name, so all modules share one set of input names."}
	}
	c.inputs[s.Name] = s

	t := c.typeOf(decl.Type, "An input has one fixed type.")
	switch {
	case t.broken:
	case t.kind != typed.KindChan:
		c.errorf(decl.Type.At(), "an input is a channel, but this is %s", c.describe(t)).
			Hint = fmt.Sprintf("write `input %s : %s`", s.Name, c.show(newType(typed.KindChan, carried(t))))
		t = brokenType()
	default:
		if culprit := c.notCarried(t.args[0]); culprit != nil {
			c.explainNotPlain(c.errorf(decl.Type.At(), "an input can only carry plain data, and `%s` is not", c.show(t.args[0])), culprit)
		}
	}
	c.setType(s, nil, t)
}

// carried guesses what the events carry, for an input that was declared with the type t.
func carried(t *ty) *ty {
	for t.kind == typed.KindSig || t.kind == typed.KindLater {
		t = t.args[0]
	}
	return t
}

func (c *checker) declareExtern(decl *syntax.Extern) {
	s := c.newSymbol(decl.Name, names.ExternSymbol, decl.Doc)
	def := c.newDef(s)
	c.defs = append(c.defs, def)
	c.declare(s)
	vars, t := c.schemeOf(decl.Scheme)
	c.setType(s, paramsOf(vars), t)
	if decl.Target == nil {
		return
	}

	target := decl.Target.Value.Text
	dot := strings.LastIndexByte(target, '.')
	def.Extern = &typed.Extern{Path: target[:max(dot, 0)], Name: target[dot+1:]}
	switch {
	case def.Extern.Path == typed.BuiltinPath && c.module.Std:
		return
	case def.Extern.Path == typed.BuiltinPath:
		c.errorf(decl.Target.Span, "only the standard library can name a function of `%s`", typed.BuiltinPath)
		return
	case module.CheckImportPath(def.Extern.Path) != nil || !token.IsIdentifier(def.Extern.Name):
		c.errorf(decl.Target.Span, "this does not name a Go function").
			Hint = `write an import path, a dot and a name, as in "math.Sqrt" or "example.com/geo.Distance"`
	case !token.IsExported(def.Extern.Name):
		c.errorf(decl.Target.Span, "`%s` is not exported from its Go package", def.Extern.Name)
	}
	c.checkExternType(decl.Scheme.Type.At(), len(vars) > 0, t)
}

func (c *checker) checkExternType(span diag.Span, polymorphic bool, t *ty) {
	switch {
	case t.broken:
		return
	case polymorphic:
		c.errorf(span, "the type of an extern cannot have type variables").Hint = "declare one extern for each type that you need"
		return
	case t.kind != typed.KindFunc:
		c.errorf(span, "an extern is a function, but this is %s", c.describe(t)).
			Hint = fmt.Sprintf("for a Go function without parameters, write `%s`", c.show(funcType(c.builtin.unit, t)))
		return
	}
	var parts []*ty
	for ; t.kind == typed.KindFunc; t = t.args[1] {
		parts = append(parts, t.args[0])
	}
	for _, part := range append(parts, t) {
		if culprit := c.notCarried(part); culprit != nil {
			c.explainNotPlain(c.errorf(span, "an extern can only take and give plain data, and `%s` is not", c.show(part)), culprit)
			return
		}
	}
}
