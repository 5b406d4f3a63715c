package infer

import (
	"cmp"
	"fmt"
	"slices"

	"rizzo2go/internal/graph"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/model"
)

// A block is bindings that may mention each other: the top level, a where, or one binding of a let.
type block struct {
	bindings []*binding
	top      bool
	current  *binding // whose body is being resolved
	groups   [][]int  // strongly connected, in order of evaluation
}

// A binding defines one name, or the variables of a pattern.
type binding struct {
	block *block
	index int // in block.bindings
	group int // in block.groups

	decl      *syntax.Binding        // nil for a pattern
	pattern   *syntax.PatternBinding // nil for a name
	signature *syntax.Signature
	symbol    *model.Symbol // for a pattern, an unnamed value that holds all its variables
	vars      []*model.Symbol
	def       *typed.Def
	lookalike *lookalike // if it also reads as a pattern that can fail
	mentions  []int      // other bindings of the block

	typeVars []*model.Symbol // that its signature introduces
	open     bool            // its type is being inferred
	early    []*typed.Var    // its mentions while it was open
	selfArgs [][]*model.Type // the type arguments of its mentions in its own body, if it has a signature
	failed   bool
}

func (b *binding) hasParams() bool {
	return b != nil && b.decl != nil && len(b.decl.Clauses[0].Params) > 0
}

// A reference is a resolved name.
type reference struct {
	symbol  *model.Symbol
	binding *binding // that defines the symbol, if one does
	from    *binding // the binding of the symbol's own block in which the name stands, if any
}

// afresh reports whether the name stands inside its own recursive group.
func (r reference) afresh() bool { return r.from != nil && r.from.group == r.binding.group }

func (blk *block) add(b *binding) {
	b.block, b.index = blk, len(blk.bindings)
	blk.bindings = append(blk.bindings, b)
}

func (blk *block) findGroups() {
	var groupOf []int
	blk.groups, groupOf = graph.Components(len(blk.bindings), func(i int) []int { return blk.bindings[i].mentions })
	for i, b := range blk.bindings {
		b.group = groupOf[i]
	}
}

// newBinding makes the binding that a declaration defines, or nil if it defines none. It brings no name into scope.
func (c *checker) newBinding(decl syntax.Decl, kind names.SymbolKind, signed bool) *binding {
	b := &binding{}
	switch d := decl.(type) {
	case *syntax.Binding:
		pattern, ctor := c.asPattern(d)
		isPattern := ctor != nil && kind == names.LocalSymbol && !signed
		if isPattern && ctor.Data != nil && len(ctor.Data.Constructors) == 1 {
			return c.newBinding(&syntax.PatternBinding{Place: d.Place, Pattern: pattern, Body: d.Clauses[0].Body, Where: d.Clauses[0].Where}, kind, false)
		}
		b.decl, b.symbol = d, c.newSymbol(d.Name, kind, d.Doc)
		if isPattern {
			b.lookalike = &lookalike{symbol: b.symbol, pattern: pattern}
			c.lookalikes = append(c.lookalikes, b.lookalike)
		}
		for _, clause := range d.Clauses[1:] {
			c.use(clause.Name, b.symbol)
		}
		b.vars = []*model.Symbol{b.symbol}
	case *syntax.PatternBinding:
		b.pattern, b.symbol = d, &model.Symbol{Name: "parts", Kind: names.LocalSymbol, Span: d.Pattern.At()}
		b.vars = c.resolvePatterns(d.Pattern)
	default:
		return nil
	}
	b.def = c.newDef(b.symbol)
	c.bindings[b.symbol] = b
	for _, s := range b.vars {
		c.bindings[s] = b
	}
	return b
}

// signatures holds those of a block that no binding has taken yet, by name.
type signatures map[string][]*syntax.Signature

func signaturesOf(decls []syntax.Decl) signatures {
	all := signatures{}
	for _, decl := range decls {
		if d, ok := decl.(*syntax.Signature); ok {
			all[d.Name.Text] = append(all[d.Name.Text], d)
		}
	}
	return all
}

// bind makes the binding of a declaration and gives each of its names a signature. Where a let defines a name twice, a
// signature belongs to the next definition, so only the last may take one that stands after it.
func (c *checker) bind(decl syntax.Decl, kind names.SymbolKind, free signatures, isLast func(name string) bool) *binding {
	d, named := decl.(*syntax.Binding)
	b := c.newBinding(decl, kind, named && len(free[d.Name.Text]) > 0)
	if b == nil {
		return nil
	}
	for _, s := range b.vars {
		waiting := free[s.Name]
		if len(waiting) == 0 || waiting[0].Span.Start > decl.At().Start && !isLast(s.Name) {
			continue
		}
		signature := waiting[0]
		free[s.Name] = waiting[1:]
		c.use(signature.Name, s)
		s.Doc = cmp.Or(signature.Doc, s.Doc)
		if b.decl == nil {
			s.Annotation = signature
		} else {
			b.signature, b.def.Doc, b.def.Partial = signature, s.Doc, signature.Partial
			s.Modifiers = signature.Modifiers()
		}
	}
	return b
}

// strays reports the signatures that no binding took, and gives stand-ins for the names that have no definition.
func (c *checker) strays(decls []syntax.Decl, free signatures, defined map[string]*model.Symbol, kind names.SymbolKind) (standIns []*model.Symbol) {
	for _, decl := range decls {
		d, ok := decl.(*syntax.Signature)
		if !ok || !slices.Contains(free[d.Name.Text], d) {
			continue
		}
		switch s := defined[d.Name.Text]; {
		case s == nil:
			c.Errorf(d.Name.Span, "`%s` has a signature, but no definition", d.Name.Text).Hint = c.strayHint(d, decls)
			standIn := c.newSymbol(d.Name, kind, d.Doc)
			standIn.Broken = true
			standIns = append(standIns, standIn)
		case s.Broken:
		case c.bindings[s] == nil:
			c.Errorf(d.Name.Span, "`%s` already has its type from line %d", s.Name, s.Span.Line())
		default:
			c.Errorf(d.Name.Span, "`%s` has more than one signature", s.Name)
		}
	}
	return standIns
}

func (c *checker) strayHint(signature *syntax.Signature, decls []syntax.Decl) string {
	if t, ok := signature.Scheme.Type.(*syntax.TypeName); ok && t.Path.String() == "Chan" {
		return fmt.Sprintf("to receive events, write `input %s`", signature.Span.Text())
	}
	for _, decl := range decls {
		if d, ok := decl.(*syntax.Binding); ok && meantOutput(d) != nil && meantOutput(d).Name.Text == signature.Name.Text {
			return fmt.Sprintf("`output` goes before the signature only; start line %d with `%s =`", d.Span.Line(), signature.Name.Text)
		}
	}
	return c.DidYouMean(signature.Name.Text, "", func() (names []string) {
		for _, decl := range decls {
			if d, ok := decl.(*syntax.Binding); ok {
				names = append(names, d.Name.Text)
			}
		}
		return names
	})
}

func (c *checker) resolveTop(decls []syntax.Decl) *block {
	blk, free := &block{top: true}, signaturesOf(decls)
	for _, decl := range decls {
		if b := c.bind(decl, names.ValueSymbol, free, func(string) bool { return true }); b != nil {
			blk.add(b)
			c.declare(b.symbol)
		}
	}
	for _, decl := range decls {
		if d, ok := decl.(*syntax.BadDecl); ok {
			c.declareBroken(d.Values, names.ValueSymbol)
		}
	}
	for _, s := range c.strays(decls, free, c.Scope.Own[model.ValueSpace], names.ValueSymbol) {
		c.declare(s)
	}
	c.resolveBlock(blk)
	c.owner = nil
	return blk
}

// brokenLocals gives stand-ins for the names of a local declaration that could not be read.
func (c *checker) brokenLocals(decl syntax.Decl) (standIns []*model.Symbol) {
	if d, ok := decl.(*syntax.BadDecl); ok {
		c.Taint()
		for _, name := range d.Values {
			s := c.newSymbol(name, names.LocalSymbol, "")
			s.Broken = true
			standIns = append(standIns, s)
		}
	}
	return standIns
}

// resolveWhere leaves the names of the block in scope.
func (c *checker) resolveWhere(decls []syntax.Decl) {
	if len(decls) == 0 {
		return
	}
	blk, free, defined := &block{}, signaturesOf(decls), map[string]*model.Symbol{}
	var bound []*model.Symbol
	for _, decl := range decls {
		bound = append(bound, c.brokenLocals(decl)...)
		if b := c.bind(decl, names.LocalSymbol, free, func(string) bool { return true }); b != nil {
			blk.add(b)
			bound = append(bound, b.vars...)
		}
	}
	for _, s := range bound {
		if first := defined[s.Name]; first != nil {
			c.duplicate(first, s)
			continue
		}
		defined[s.Name] = s
		c.push(s)
	}
	c.push(c.strays(decls, free, defined, names.LocalSymbol)...)
	c.resolveBlock(blk)
	c.blocks[&decls[0]] = []*block{blk}
}

// resolveLet leaves the names of the let in scope.
func (c *checker) resolveLet(decls []syntax.Decl) {
	if len(decls) == 0 {
		return
	}
	free, defined, last := signaturesOf(decls), map[string]*model.Symbol{}, map[string]int{}
	for i, decl := range decls {
		if d, ok := decl.(*syntax.Binding); ok {
			last[d.Name.Text] = i
		}
	}
	var blocks []*block
	for i, decl := range decls {
		bound := c.brokenLocals(decl)
		b := c.bind(decl, names.LocalSymbol, free, func(name string) bool { return last[name] <= i })
		if b != nil {
			blk := &block{}
			blk.add(b)
			blocks, bound = append(blocks, blk), b.vars
			if b.hasParams() {
				c.push(b.symbol)
			}
			c.unfinished = append(c.unfinished, b.symbol.Name)
			c.resolveBlock(blk)
			c.unfinished = c.unfinished[:len(c.unfinished)-1]
		}
		c.push(bound...)
		for _, s := range bound {
			defined[s.Name] = s
		}
	}
	c.push(c.strays(decls, free, defined, names.LocalSymbol)...)
	c.blocks[&decls[0]] = blocks
}

func (c *checker) resolveBlock(blk *block) {
	for _, b := range blk.bindings {
		if blk.current = b; blk.top {
			c.owner = b
		}
		if b.decl == nil {
			c.resolveClause(nil, b.pattern.Where, b.pattern.Body)
			continue
		}
		for _, clause := range b.decl.Clauses {
			c.resolveClause(clause.Params, clause.Where, clause.Body)
		}
		if blk.top {
			c.refuseLookalikes()
		}
	}
	blk.current = nil
	blk.findGroups()
}

// blocksOf gives the resolved blocks of a let or a where.
func (c *checker) blocksOf(decls []syntax.Decl) []*block {
	if len(decls) == 0 {
		return nil
	}
	return c.blocks[&decls[0]]
}
