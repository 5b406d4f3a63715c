package infer

import (
	"strconv"
	"strings"

	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/typed"
)

// A printer writes types in source syntax. It gives distinct variables distinct names over all that it prints.
type printer struct {
	scope *scope // decides which names need a qualifier; nil for none
	names map[*typed.TypeVar]string
	taken map[string]bool
	focus *ty // an unknown that the message is about
}

const focusName = "t"

func newPrinter(s *scope) *printer {
	return &printer{scope: s, names: map[*typed.TypeVar]string{}, taken: map[string]bool{}}
}

func (p *printer) print(t *ty) string { return p.shown(t, map[*ty]*typed.Type{}).String() }

// shown gives t with the names that a message uses. An alias, like a variable, is just a name and its arguments.
func (p *printer) shown(t *ty, done map[*ty]*typed.Type) *typed.Type {
	if t = t.find(); done[t] != nil {
		return done[t]
	}
	out, args := &typed.Type{Kind: t.kind}, t.args
	switch {
	case t.alias != nil:
		out.Kind, out.Var, args = typed.KindVar, &typed.TypeVar{Name: t.alias.name}, t.alias.args
	case t.kind == typed.KindVar:
		out.Var = &typed.TypeVar{Name: p.varName(t)}
	case t.kind == typed.KindData:
		out.Data = &typed.Data{Name: p.dataName(t.data), Span: t.data.Span}
	}
	for _, arg := range args {
		out.Args = append(out.Args, p.shown(arg, done))
	}
	done[t] = out
	return out
}

func (p *printer) dataName(d *dataType) string {
	if p.scope == nil || d.Module == "" {
		return d.Name
	}
	found := p.scope.lookup(typeSpace, d.Name)
	if len(found) == 1 && found[0].data == d || len(found) == 0 && d.Module == d.Name {
		return d.Name
	}
	return p.scope.qualifier(d.symbol.Module) + "." + d.Name
}

func (p *printer) varName(t *ty) string {
	switch {
	case t == p.focus:
		return focusName
	case t.param == nil && t.classes&classNum != 0:
		return "number"
	case t.param == nil:
		return "_"
	}
	name, ok := p.names[t.param]
	if !ok {
		name = t.param.Name
		for n := 1; p.taken[name]; n++ {
			name = t.param.Name + strconv.Itoa(n)
		}
		p.names[t.param], p.taken[name] = name, true
	}
	return name
}

// scheme prints a type under the constraints on its parameters.
func (p *printer) scheme(params []*ty, t *ty) string {
	text := p.print(t)
	var constraints []string
	for _, param := range params {
		if name, occurs := p.names[param.param]; occurs {
			for _, class := range param.classes.names() {
				constraints = append(constraints, class+" "+name)
			}
		}
	}
	switch len(constraints) {
	case 0:
		return text
	case 1:
		return constraints[0] + " => " + text
	}
	return "(" + strings.Join(constraints, ", ") + ") => " + text
}

func (s *Symbol) printer() *printer {
	if s.Module == nil {
		return newPrinter(nil)
	}
	return newPrinter(s.Module.scope)
}

// Type implements names.Declaration.
func (s *Symbol) Type() string {
	if s.typ == nil || s.Kind == names.TypeSymbol || s.Kind == names.TypeVarSymbol {
		return ""
	}
	return s.printer().scheme(s.params, s.typ)
}

// Signature implements names.Declaration.
func (s *Symbol) Signature() string {
	switch {
	case s.Kind == names.ModuleSymbol:
		return "import " + s.Name
	case s.Kind == names.TypeSymbol:
		return s.typeDeclaration()
	case s.Kind == names.TypeVarSymbol || s.typ == nil:
		return s.Name
	case s.Kind == names.InputSymbol:
		return "input " + s.Name + " : " + s.Type()
	case s.binding != nil && s.binding.signature != nil:
		return s.binding.signature.Modifiers() + s.Name + " : " + s.Type()
	}
	return s.Name + " : " + s.Type()
}

func (s *Symbol) typeDeclaration() string {
	p := s.printer()
	head := s.Name
	for _, param := range s.params {
		head += " " + p.varName(param)
	}
	switch {
	case s.aliasDecl != nil && s.typ != nil:
		return "type " + head + " = " + p.print(s.typ)
	case s.data == nil:
		return head
	case len(s.Members) < len(s.data.ctors):
		return "data " + head
	}
	var ctors []string
	for _, ctor := range s.data.ctors {
		parts := []string{ctor.Name}
		var fields []string
		for i, field := range ctor.fields {
			if ctor.ctor.Record {
				fields = append(fields, ctor.Members[i].Name+" : "+p.print(field))
			} else {
				parts = append(parts, p.shown(field, map[*ty]*typed.Type{}).Argument())
			}
		}
		if fields != nil {
			parts = append(parts, "{", strings.Join(fields, ", "), "}")
		}
		ctors = append(ctors, strings.Join(parts, " "))
	}
	return "data " + head + " = " + strings.Join(ctors, " | ")
}
