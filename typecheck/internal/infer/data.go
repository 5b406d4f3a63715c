package infer

import (
	"slices"

	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
)

// A dataType is a declared or built-in data type.
type dataType struct {
	*typed.Data
	symbol *Symbol
	ctors  []*Symbol
	decl   *syntax.Data

	// barred says, for each parameter, where the type puts it that a recursive type may not go, or "".
	barred   []string
	mutual   *dataType // another member of its recursive group, if it has one
	impurity *ty       // a part of a field that is not plain data, whatever the parameters are
	hiddenBy *Module   // the module whose private constructors its values may hold
}

func newDataType(s *Symbol, params []*ty) *dataType {
	d := &dataType{
		Data:   &typed.Data{Name: s.Name, Doc: s.Doc, Span: s.Span, Params: typeVarsOf(params)},
		symbol: s,
		barred: make([]string, len(params)),
	}
	s.data, s.params, s.typ = d, params, d.of(params...)
	return d
}

func (d *dataType) of(args ...*ty) *ty { return &ty{kind: typed.KindData, data: d, args: args} }

func (d *dataType) addCtor(s *Symbol) {
	s.data, s.params = d, d.symbol.params
	s.ctor = &typed.Ctor{Name: s.Name, Doc: s.Doc, Data: d.Data, Index: len(d.ctors)}
	d.ctors, d.Ctors = append(d.ctors, s), append(d.Ctors, s.ctor)
	if isPrivate(s.Name) {
		d.hiddenBy = s.Module
	} else {
		d.symbol.Members = append(d.symbol.Members, s)
	}
}

func (s *Symbol) setFields(fields []*ty) {
	s.fields, s.typ = fields, funcType(append(slices.Clone(fields), s.data.symbol.typ)...)
	s.ctor.Fields = make([]typed.Field, len(fields))
}

// fieldIndex gives the position of a record constructor's field, or -1.
func (s *Symbol) fieldIndex(name string) int {
	return slices.IndexFunc(s.Members, func(field *Symbol) bool { return field.Name == name })
}

func (c *checker) exportFields(d *dataType) {
	for _, ctor := range d.ctors {
		for i, field := range ctor.fields {
			ctor.ctor.Fields[i].Type = c.export(field, ctor.Span)
		}
	}
}

// declareTypes declares all names before it reads any definition, since types come in any order.
func (c *checker) declareTypes(decls []syntax.Decl) {
	var (
		datas   []*dataType
		vars    [][]*Symbol
		aliases []*Symbol
	)
	for _, decl := range decls {
		switch d := decl.(type) {
		case *syntax.Data:
			if c.repeatsBuiltin(d) {
				continue
			}
			s := c.newSymbol(d.Name, names.TypeSymbol, d.Doc)
			params := c.declareParams(d.Params)
			data := newDataType(s, paramsOf(params))
			data.decl, data.Module = d, c.module.Label
			datas, vars = append(datas, data), append(vars, params)
			c.declare(s)
		case *syntax.Alias:
			s := c.newSymbol(d.Name, names.TypeSymbol, d.Doc)
			s.aliasDecl = d
			aliases = append(aliases, s)
			c.declare(s)
		case *syntax.BadDecl:
			c.declareBroken(d.Types, names.TypeSymbol)
			c.declareBroken(d.Ctors, names.CtorSymbol)
			for _, field := range d.Fields {
				c.scope.records[field.Text] = append(c.scope.records[field.Text], nil)
			}
		}
	}
	for _, s := range aliases {
		c.readAlias(s, s.aliasDecl.Name)
	}
	for i, d := range datas {
		c.typeVars = vars[i]
		for _, ctor := range d.decl.Ctors {
			c.declareCtor(d, ctor)
		}
		c.exportFields(d)
		c.scope.addRecords(d)
		c.program.Datas = append(c.program.Datas, d.Data)
	}
	c.typeVars = nil
	c.checkFormation(datas)
}

func (c *checker) declareBroken(names []syntax.Name, kind names.SymbolKind) {
	for _, name := range names {
		s := c.newSymbol(name, kind, "")
		s.broken = true
		c.declare(s)
	}
}

func (c *checker) declareCtor(d *dataType, decl *syntax.Ctor) {
	s := c.newSymbol(decl.Name, names.CtorSymbol, decl.Doc)
	d.addCtor(s)
	c.declare(s)
	fields := make([]*ty, len(decl.Fields))
	for i, field := range decl.Fields {
		fields[i] = c.typeOf(field.Type, paramsNote(d.Name))
	}
	s.setFields(fields)
	if s.ctor.Record = decl.Record; !decl.Record {
		return
	}
	for i, field := range decl.Fields {
		if s.fieldIndex(field.Name.Text) >= 0 {
			c.errorf(field.Name.Span, "`%s` already has a field `%s`", s.Name, field.Name.Text)
		}
		member := c.newSymbol(field.Name, names.FieldSymbol, field.Doc)
		member.typ = fields[i]
		s.Members = append(s.Members, member)
		s.ctor.Fields[i].Name, s.ctor.Fields[i].Doc = member.Name, member.Doc
	}
}

func (s *scope) addRecords(d *dataType) {
	for _, ctor := range d.ctors {
		for _, field := range ctor.Members {
			if known := s.records[field.Name]; len(known) == 0 || known[len(known)-1] != d {
				s.records[field.Name] = append(known, d)
			}
		}
	}
}

// repeatsBuiltin recognises a declaration that spells out a built-in type, as the paper does for List. It declares
// nothing new, so that list literals and the prelude still fit.
func (c *checker) repeatsBuiltin(decl *syntax.Data) bool {
	s := c.builtin.names[typeSpace][decl.Name.Text]
	if s == nil || s.data == nil || len(decl.Params) != len(s.params) {
		return false
	}
	var same func(syntax.Type, *ty) bool
	same = func(written syntax.Type, t *ty) bool {
		switch written := written.(type) {
		case *syntax.TypeParen:
			return same(written.Type, t)
		case *syntax.TypeName:
			name := s.Name
			if i := slices.Index(s.params, t); i >= 0 {
				name = decl.Params[i].Text
			}
			return written.Path.String() == name && slices.EqualFunc(written.Args, t.args, same)
		}
		return false
	}
	return slices.EqualFunc(decl.Ctors, s.data.ctors, func(written *syntax.Ctor, ctor *Symbol) bool {
		return written.Name.Text == ctor.Name && !written.Record &&
			slices.EqualFunc(written.Fields, ctor.fields, func(field *syntax.CtorField, t *ty) bool { return same(field.Type, t) })
	})
}
