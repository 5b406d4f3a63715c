package infer

import (
	"slices"

	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/typecheck/internal/model"
)

func (c *checker) exportFields(d *model.DataType) {
	for _, ctor := range d.Constructors {
		for i, field := range ctor.Fields {
			ctor.Ctor.Fields[i].Type = c.Export(field, ctor.Span)
		}
	}
}

// declareTypes declares all names before it reads any definition, since types come in any order.
func (c *checker) declareTypes(decls []syntax.Decl) {
	var (
		datas   []*model.DataType
		vars    [][]*model.Symbol
		aliases []*model.Symbol
	)
	for _, decl := range decls {
		switch d := decl.(type) {
		case *syntax.Data:
			if c.repeatsBuiltin(d) {
				continue
			}
			s := c.newSymbol(d.Name, names.TypeSymbol, d.Doc)
			params := c.declareParams(d.Params)
			data := model.NewDataType(s, paramsOf(params))
			data.Decl, data.Module = d, c.Module.Label
			datas, vars = append(datas, data), append(vars, params)
			c.declare(s)
		case *syntax.Alias:
			s := c.newSymbol(d.Name, names.TypeSymbol, d.Doc)
			s.AliasDecl = d
			aliases = append(aliases, s)
			c.declare(s)
		case *syntax.BadDecl:
			c.declareBroken(d.Types, names.TypeSymbol)
			c.declareBroken(d.Ctors, names.CtorSymbol)
			for _, field := range d.Fields {
				c.Scope.Records[field.Text] = append(c.Scope.Records[field.Text], nil)
			}
		}
	}
	for _, s := range aliases {
		c.readAlias(s, s.AliasDecl.Name)
	}
	for i, d := range datas {
		c.typeVars = vars[i]
		for _, ctor := range d.Decl.Ctors {
			c.declareCtor(d, ctor)
		}
		c.exportFields(d)
		c.Scope.AddRecords(d)
		c.program.Datas = append(c.program.Datas, d.Data)
	}
	c.typeVars = nil
	c.checkFormation(datas)
}

func (c *checker) declareBroken(names []syntax.Name, kind names.SymbolKind) {
	for _, name := range names {
		s := c.newSymbol(name, kind, "")
		s.Broken = true
		c.declare(s)
	}
}

func (c *checker) declareCtor(d *model.DataType, decl *syntax.Ctor) {
	s := c.newSymbol(decl.Name, names.CtorSymbol, decl.Doc)
	d.AddCtor(s)
	c.declare(s)
	fields := make([]*model.Type, len(decl.Fields))
	for i, field := range decl.Fields {
		fields[i] = c.typeOf(field.Type, paramsNote(d.Name))
	}
	s.SetFields(fields)
	if s.Ctor.Record = decl.Record; !decl.Record {
		return
	}
	for i, field := range decl.Fields {
		if s.FieldIndex(field.Name.Text) >= 0 {
			c.Errorf(field.Name.Span, "`%s` already has a field `%s`", s.Name, field.Name.Text)
		}
		member := c.newSymbol(field.Name, names.FieldSymbol, field.Doc)
		member.Typ = fields[i]
		s.Members = append(s.Members, member)
		s.Ctor.Fields[i].Name, s.Ctor.Fields[i].Doc = member.Name, member.Doc
	}
}

// repeatsBuiltin recognises a declaration that spells out a built-in type, as the paper does for List. It declares
// nothing new, so that list literals and the prelude still fit.
func (c *checker) repeatsBuiltin(decl *syntax.Data) bool {
	s := c.Builtin.Names[model.TypeSpace][decl.Name.Text]
	if s == nil || s.Data == nil || len(decl.Params) != len(s.Params) {
		return false
	}
	var same func(syntax.Type, *model.Type) bool
	same = func(written syntax.Type, t *model.Type) bool {
		switch written := written.(type) {
		case *syntax.TypeParen:
			return same(written.Type, t)
		case *syntax.TypeName:
			name := s.Name
			if i := slices.Index(s.Params, t); i >= 0 {
				name = decl.Params[i].Text
			}
			return written.Path.String() == name && slices.EqualFunc(written.Args, t.Args, same)
		}
		return false
	}
	return slices.EqualFunc(decl.Ctors, s.Data.Constructors, func(written *syntax.Ctor, ctor *model.Symbol) bool {
		return written.Name.Text == ctor.Name && !written.Record &&
			slices.EqualFunc(written.Fields, ctor.Fields, func(field *syntax.CtorField, t *model.Type) bool { return same(field.Type, t) })
	})
}
