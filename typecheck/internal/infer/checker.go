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
	"rizzo2go/typecheck/internal/explain"
	"rizzo2go/typecheck/internal/model"
)

// A checker checks one module.
type checker struct {
	*session
	*explain.Explainer
	listed  []model.Use  // the names in import lists
	defs    []*typed.Def // the module's top-level definitions
	outputs []output     // in order of definition
	owner   *binding     // the top-level binding being checked

	// What name resolution finds, for inference.
	locals     map[string][]*model.Symbol // innermost last
	localOrder []string
	unfinished []string     // the let values whose bodies are being resolved
	lookalikes []*lookalike // of the top-level binding being resolved
	references map[*syntax.Name]reference
	blocks     map[*syntax.Decl][]*block // by the first declaration of a let or where

	reported map[problem]bool

	recArms   int             // how many arms of rec enclose the expression being checked
	typeVars  []*model.Symbol // of the enclosing signatures, innermost last
	fieldUses []*fieldUse
}

// A match waits for its types to be solved, and then has its coverage checked.
type match struct {
	coverage.Match
	owner *binding
}

func newChecker(l *session, m *model.Module) *checker {
	c := &checker{
		session:    l,
		locals:     map[string][]*model.Symbol{},
		references: map[*syntax.Name]reference{},
		blocks:     map[*syntax.Decl][]*block{},
		reported:   map[problem]bool{},
	}
	c.Explainer = explain.NewExplainer(model.NewSolver(l.types, m, c.Taint), l.messages, c)
	return c
}

// A problem is a mistake that may show up several times in one top-level binding.
type problem struct {
	about string
	owner *binding
}

// IsNews reports whether this is the first such problem in the binding being checked.
func (c *checker) IsNews(about string) bool {
	key := problem{about, c.owner}
	known := c.reported[key]
	c.reported[key] = true
	return !known
}

// Taint keeps the definition being checked from the passes that need a well-typed tree.
func (c *checker) Taint() {
	if c.owner != nil {
		c.owner.failed = true
	}
}

func (c *checker) checkFile() {
	decls := c.Module.Syntax.Decls
	for _, decl := range decls {
		switch d := decl.(type) {
		case *syntax.Import:
			c.declareImport(d)
		case *syntax.BadDecl:
			if d.Module.Text != "" {
				c.addModule(d.Module.Text, nil)
				c.Scope.Incomplete = true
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
	for _, d := range c.Builtin.Datas() {
		c.exportFields(d)
	}
	c.finishTypes()
	c.finishOutputs(top)

	c.program.Defs = append(c.program.Defs, c.defs...)
	for _, b := range top.bindings {
		if !b.failed {
			c.sound = append(c.sound, b.def)
			if !c.Module.Std {
				c.own = append(c.own, b.def)
			}
		}
	}
	slices.SortStableFunc(c.Module.Symbols, func(a, b *model.Symbol) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	slices.SortStableFunc(c.Module.Uses, func(a, b model.Use) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
}

// declare adds a top-level name, unless the file already has it.
func (c *checker) declare(s *model.Symbol) {
	own := c.Scope.Own[s.Space()]
	if first := own[s.Name]; first != nil {
		c.duplicate(first, s)
		return
	}
	own[s.Name] = s
	if s.Kind != names.CtorSymbol && !model.IsPrivate(s.Name) {
		c.Module.Symbols = append(c.Module.Symbols, s)
	}
}

func (c *checker) duplicate(first, second *model.Symbol) {
	if first.Broken || second.Broken {
		return
	}
	if first.Span.Start > second.Span.Start {
		first, second = second, first
	}
	d := c.Errorf(second.Span, "`%s` is already defined on line %d", first.Name, cmp.Or(first.Span, second.Span).Line())
	switch {
	case c.bindings[first].hasParams() && c.bindings[second].hasParams():
		d.Hint = "the clauses of a function must stand together"
		c.bindings[first].failed, c.bindings[second].failed = true, true // neither part need cover every case
	case (first.Kind == names.CtorSymbol) != (second.Kind == names.CtorSymbol):
		d.Notes = []string{"Constructors and values share one set of names."}
	}
}

func (c *checker) newDef(s *model.Symbol) *typed.Def {
	s.Def = &typed.Def{Name: s.Name, Doc: s.Doc, Span: s.Span}
	if s.Kind != names.LocalSymbol {
		s.Def.Module = c.Module.Label
	}
	return s.Def
}

// setType gives a value its type.
func (c *checker) setType(s *model.Symbol, params []*model.Type, t *model.Type) {
	s.Params, s.Typ = params, t
	s.Def.Type, s.Def.TypeParams = c.Export(t, s.Span), c.typeParams(params)
}

// typeParams gives the type parameters of a definition, and marks those with a constraint.
func (c *checker) typeParams(params []*model.Type) []*typed.TypeVar {
	vars := model.TypeVarsOf(params)
	for i, param := range params {
		if param.Classes != 0 {
			c.marks.Constrained[vars[i]] = true
		}
	}
	return vars
}

func (c *checker) declareInput(decl *syntax.Input) {
	s := c.newSymbol(decl.Name, names.InputSymbol, decl.Doc)
	c.program.Inputs = append(c.program.Inputs, c.newDef(s))
	c.declare(s)
	if other := c.inputs[s.Name]; other != nil && other.Module != c.Module {
		c.Errorf(s.Span, "the input `%s` is already declared at %s", s.Name, other.Span).
			Notes = []string{"Events find their input by name, so all modules share one set of input names."}
	}
	c.inputs[s.Name] = s

	t := c.typeOf(decl.Type, "An input has one fixed type.")
	switch {
	case t.Broken:
	case t.Kind != typed.KindChan:
		c.Errorf(decl.Type.At(), "an input is a channel, but this is %s", c.Describe(t)).
			Hint = fmt.Sprintf("write `input %s : %s`", s.Name, c.Show(model.NewType(typed.KindChan, carried(t))))
		t = model.BrokenType()
	default:
		if culprit := c.notCarried(t.Args[0]); culprit != nil {
			c.ExplainNotPlain(c.Errorf(decl.Type.At(), "an input can only carry plain data, and `%s` is not", c.Show(t.Args[0])), culprit)
		}
	}
	c.setType(s, nil, t)
}

// carried guesses what the events carry, for an input that was declared with the type t.
func carried(t *model.Type) *model.Type {
	for t.Kind == typed.KindSig || t.Kind == typed.KindLater {
		t = t.Args[0]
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
	case def.Extern.Path == typed.BuiltinPath && c.Module.Std:
		return
	case def.Extern.Path == typed.BuiltinPath:
		c.Errorf(decl.Target.Span, "only the standard library can name a function of `%s`", typed.BuiltinPath)
		return
	case strings.HasSuffix(def.Extern.Path, ")") && token.IsIdentifier(def.Extern.Name): // as in regexp.(*Regexp).Find
		c.Errorf(decl.Target.Span, "this is a method, and a method needs a function around it").
			Hint = "in a package of your module, write a function on plain data that calls it, and name that here"
	case module.CheckImportPath(def.Extern.Path) != nil || !token.IsIdentifier(def.Extern.Name):
		c.Errorf(decl.Target.Span, "this does not name a Go function").
			Hint = `write an import path, a dot and a name, as in "math.Sqrt" or "example.com/geo.Distance"`
	case !token.IsExported(def.Extern.Name):
		c.Errorf(decl.Target.Span, "`%s` is not exported from its Go package", def.Extern.Name)
	}
	c.checkExternType(decl.Scheme.Type.At(), len(vars) > 0, t)
}

func (c *checker) checkExternType(span diag.Span, polymorphic bool, t *model.Type) {
	switch {
	case t.Broken:
		return
	case polymorphic:
		c.Errorf(span, "the type of an extern cannot have type variables").Hint = "declare one extern for each type that you need"
		return
	case t.Kind != typed.KindFunc:
		c.Errorf(span, "an extern is a function, but this is %s", c.Describe(t)).
			Hint = fmt.Sprintf("for a Go function without parameters, write `%s`", c.Show(model.FuncType(c.Builtin.Unit, t)))
		return
	}
	var parts []*model.Type
	for ; t.Kind == typed.KindFunc; t = t.Args[1] {
		parts = append(parts, t.Args[0])
	}
	for _, part := range append(parts, t) {
		if culprit := c.notCarried(part); culprit != nil {
			c.ExplainNotPlain(c.Errorf(span, "an extern can only take and give plain data, and `%s` is not", c.Show(part)), culprit)
			return
		}
	}
}

func (c *checker) InRecArm() bool { return c.recArms > 0 }

// finishTypes fills in the types of the typed tree.
func (c *checker) finishTypes() {
	for _, span := range c.FinishExports() {
		c.TooLarge(span)
	}
}
