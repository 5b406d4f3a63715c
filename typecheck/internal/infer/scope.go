package infer

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/load"
)

// meaning is what the checker knows about a Symbol.
type meaning struct {
	// typ is the type of a value, or what a type's name stands for, in terms of params. It is nil until it is known.
	typ    *ty
	params []*ty
	broken bool // its declaration could not be read

	def        *typed.Def
	binding    *binding
	annotation *syntax.Signature // of a variable that a pattern binding binds

	data   *dataType   // of a data type or its constructor
	ctor   *typed.Ctor // nil for zero and suc
	fields []*ty

	aliasDecl *syntax.Alias
	expanding bool // the alias is being read
}

// A space is a kind of name that cannot clash with the other kind.
type space int

const (
	valueSpace space = iota // values and constructors
	typeSpace
	spaces
)

// A scope holds the top-level names that one module can use.
type scope struct {
	own      [spaces]map[string]*Symbol
	imported [spaces]map[string][]*Symbol
	prelude  *scope // nil in the prelude itself
	builtin  *builtins
	modules  map[string]*Module     // by qualifier; nil for one that could not be loaded
	records  map[string][]*dataType // by field name
	self     *Symbol
	// incomplete is set when an import of all names failed, so that any name might have come from it.
	incomplete bool
}

func newScope(b *builtins) *scope {
	return &scope{
		own:      [spaces]map[string]*Symbol{{}, {}},
		imported: [spaces]map[string][]*Symbol{{}, {}},
		builtin:  b,
		modules:  map[string]*Module{},
		records:  map[string][]*dataType{},
	}
}

func isPrivate(name string) bool { return strings.HasPrefix(name, "_") }

func (s *scope) public(in space, name string) *Symbol {
	if s == nil || isPrivate(name) {
		return nil
	}
	return s.own[in][name]
}

// lookup gives what an unqualified name may mean: more than one symbol if imports clash.
func (s *scope) lookup(in space, name string) []*Symbol {
	if found := s.own[in][name]; found != nil {
		return []*Symbol{found}
	}
	if found := s.imported[in][name]; found != nil {
		return found
	}
	if found := s.prelude.public(in, name); found != nil {
		return []*Symbol{found}
	}
	if found := s.builtin.names[in][name]; found != nil {
		return []*Symbol{found}
	}
	return nil
}

// ctors gives the constructors that a name may mean, looking past any value that shadows them.
func (s *scope) ctors(name string) []*Symbol {
	layers := [][]*Symbol{
		{s.own[valueSpace][name]}, s.imported[valueSpace][name],
		{s.prelude.public(valueSpace, name)}, {s.builtin.names[valueSpace][name]},
	}
	for _, layer := range layers {
		var found []*Symbol
		for _, symbol := range layer {
			if symbol != nil && symbol.Kind == names.CtorSymbol {
				found = append(found, symbol)
			}
		}
		if found != nil {
			return found
		}
	}
	return nil
}

func (s *scope) publicNames(in space) []string {
	if s == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(s.own[in])), isPrivate)
}

// names lists every name that lookup finds, in alphabetical order.
func (s *scope) names(in space) []string {
	names := s.prelude.publicNames(in)
	names = slices.AppendSeq(names, maps.Keys(s.own[in]))
	names = slices.AppendSeq(names, maps.Keys(s.imported[in]))
	names = slices.AppendSeq(names, maps.Keys(s.builtin.names[in]))
	slices.Sort(names)
	return slices.Compact(names)
}

// visible lists the top-level values, constructors and types that the module can name without a qualifier.
func (m *Module) visible() []*Symbol {
	var symbols []*Symbol
	for in := range spaces {
		for _, name := range m.scope.names(in) {
			symbols = append(symbols, m.scope.lookup(in, name)...)
		}
	}
	return symbols
}

func (c *checker) newSymbol(name syntax.Name, kind names.SymbolKind, doc string) *Symbol {
	s := &Symbol{Name: name.Text, Kind: kind, Module: c.module, Span: name.Span, Doc: doc}
	c.use(name, s)
	return s
}

func (c *checker) use(name syntax.Name, s *Symbol) {
	c.module.Uses = append(c.module.Uses, Use{name.Span, s})
}

// isMissing reports whether a name that means nothing deserves an error. It does not if it might have come from an import
// that failed, or a declaration that could not be read.
func (c *checker) isMissing(name string) bool {
	return !c.scope.incomplete && c.isNews(name) && !(c.errors <= maxErrors && c.sources.MayHaveLost(c.module.File, name))
}

// choose records the use of the one symbol that a name means, and reports a name that means several.
func (c *checker) choose(name syntax.Name, found []*Symbol) *Symbol {
	if found = c.preferOwnModules(found); len(found) > 1 {
		first, second := c.scope.qualifier(found[0].Module), c.scope.qualifier(found[1].Module)
		c.errorf(name.Span, "`%s` is ambiguous: it is imported from both `%s` and `%s`", name.Text, first, second).
			Hint = fmt.Sprintf("write `%s.%s` or `%s.%s`", first, name.Text, second, name.Text)
		return nil
	}
	c.use(name, found[0])
	return found[0]
}

// preferOwnModules drops what only came with all of a standard module, if one of the program's modules gives the name
// too. Otherwise a name that the library gains would break programs.
func (c *checker) preferOwnModules(found []*Symbol) []*Symbol {
	if len(found) < 2 || !slices.ContainsFunc(found, func(s *Symbol) bool { return !s.Module.Std }) {
		return found
	}
	return slices.DeleteFunc(slices.Clone(found), func(s *Symbol) bool {
		return s.Module.Std && !slices.ContainsFunc(c.listed, func(use Use) bool { return use.Symbol == s })
	})
}

// moduleNamed gives the imported or standard module of that name, or reports why there is none and gives nil.
func (c *checker) moduleNamed(name syntax.Name) *Module {
	switch _, known := c.scope.modules[name.Text]; {
	case known:
	case load.IsStd(name.Text):
		c.addModule(name.Text, c.useModule(c.sources.Std(name.Text), name))
	default:
		c.unknownModule(name)
	}
	return c.scope.modules[name.Text]
}

// qualified resolves Module.name, or reports why it cannot and gives nil.
func (c *checker) qualified(in space, path syntax.Path) *Symbol {
	m := c.moduleNamed(path.Module)
	if m == nil {
		return nil
	}
	c.use(path.Module, m.scope.self)
	return c.member(m, in, path.Name)
}

// member resolves a public name of another module, or reports why it cannot and gives nil.
func (c *checker) member(m *Module, in space, name syntax.Name) *Symbol {
	s := m.scope.public(in, name.Text)
	if s == nil && m.scope == c.scope.prelude { // so that a built-in name can be reached when it is shadowed
		s = c.builtin.names[in][name.Text]
	}
	if s != nil {
		c.use(name, s)
		return s
	}
	if m.scope.own[in][name.Text] != nil {
		c.errorf(name.Span, "`%s` is private to the module `%s`", name.Text, m.Name).
			Notes = []string{"A name that starts with `_` can only be used in its own file."}
		return nil
	}
	d := c.errorf(name.Span, "the module `%s` has no %s`%s`", m.Name, map[space]string{typeSpace: "type "}[in], name.Text)
	switch d.Hint = foreignHint(m.Name + "." + name.Text); {
	case d.Hint != "":
	case len(c.scope.lookup(in, name.Text)) == 1:
		d.Hint = fmt.Sprintf("write `%s` without a qualifier", name.Text)
	default:
		d.Hint = c.didYouMean(name.Text, c.scope.qualifier(m)+".", func() []string { return m.scope.publicNames(in) })
	}
	return nil
}

func (c *checker) unknownModule(name syntax.Name) {
	d := c.errorf(name.Span, "unknown module `%s`", name.Text)
	renamed := slices.IndexFunc(c.module.Syntax.Decls, func(decl syntax.Decl) bool {
		d, ok := decl.(*syntax.Import)
		return ok && d.Module.Text == name.Text
	})
	if renamed >= 0 {
		d.Hint = fmt.Sprintf("this file imports it as `%s`", c.module.Syntax.Decls[renamed].(*syntax.Import).As.Text)
	} else if !c.sources.HasSibling(c.module.File, name.Text) {
		d.Hint = c.didYouMean(name.Text, "", func() []string {
			return append(slices.Sorted(maps.Keys(c.scope.modules)), load.StdModules()...)
		})
		if ours := foreignTypes[name.Text]; load.IsStd(ours) {
			d.Hint = fmt.Sprintf("did you mean `%s`?", ours)
		}
	}
	if d.Hint == "" {
		d.Hint = fmt.Sprintf("to use %s.rizzo beside this file, add `import %s`", name.Text, name.Text)
	}
	c.scope.modules[name.Text] = nil
}

// didYouMean gives a hint with the candidate nearest to name, or "".
func (c *checker) didYouMean(name, qualifier string, candidates func() []string) string {
	if c.errors > maxErrors {
		return ""
	}
	if best, ok := diag.Suggest(name, candidates()); ok {
		return fmt.Sprintf("did you mean `%s%s`?", qualifier, best)
	}
	return ""
}

// elsewhere gives a hint if an imported or standard module has the name, or "".
func (c *checker) elsewhere(in space, name string) string {
	if c.errors > maxErrors {
		return ""
	}
	var paths []string
	for _, qualifier := range slices.Sorted(maps.Keys(c.scope.modules)) {
		if m := c.scope.modules[qualifier]; m != nil && m.scope.public(in, name) != nil {
			paths = append(paths, "`"+qualifier+"."+name+"`")
		}
	}
	for _, module := range load.StdModules() {
		if _, known := c.scope.modules[module]; !known && c.stdDeclares(module, in, name) {
			paths = append(paths, "`"+module+"."+name+"`")
		}
	}
	if paths == nil {
		return ""
	}
	return "did you mean " + strings.Join(paths, " or ") + "?"
}

// stdDeclares reports whether a standard module has a public name. It only parses the module, so that a hint checks nothing.
func (l *session) stdDeclares(module string, in space, name string) bool {
	return !isPrivate(name) && l.sources.Std(module).Declares(name, in == typeSpace)
}
