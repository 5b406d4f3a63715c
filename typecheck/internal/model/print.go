package model

import (
	"strconv"
	"strings"

	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/typed"
)

// A Printer writes types in source syntax. It gives distinct variables distinct names over all that it prints.
type Printer struct {
	scope *Scope // decides which names need a qualifier; nil for none
	names map[*typed.TypeVar]string
	taken map[string]bool
	Focus *Type // an unknown that the message is about
}

const FocusName = "t"

// NewPrinter gives a printer for what a scope can name.
func NewPrinter(s *Scope) *Printer {
	return &Printer{scope: s, names: map[*typed.TypeVar]string{}, taken: map[string]bool{}}
}

// Print gives t in source syntax.
func (p *Printer) Print(t *Type) string { return p.shown(t, map[*Type]*typed.Type{}).String() }

// shown gives t with the names that a message uses. An alias, like a variable, is just a name and its arguments.
func (p *Printer) shown(t *Type, done map[*Type]*typed.Type) *typed.Type {
	if t = t.Find(); done[t] != nil {
		return done[t]
	}
	out, args := &typed.Type{Kind: t.Kind}, t.Args
	switch {
	case t.Alias != nil:
		out.Kind, out.Var, args = typed.KindVar, &typed.TypeVar{Name: t.Alias.Name}, t.Alias.Args
	case t.Kind == typed.KindVar:
		out.Var = &typed.TypeVar{Name: p.varName(t)}
	case t.Kind == typed.KindData:
		out.Data = &typed.Data{Name: p.DataName(t.Data), Span: t.Data.Span}
	}
	for _, arg := range args {
		out.Args = append(out.Args, p.shown(arg, done))
	}
	done[t] = out
	return out
}

// DataName gives the name of d, with a qualifier if the scope needs one.
func (p *Printer) DataName(d *DataType) string {
	if p.scope == nil || d.Module == "" {
		return d.Name
	}
	found := p.scope.Lookup(TypeSpace, d.Name)
	if len(found) == 1 && found[0].Data == d || len(found) == 0 && d.Module == d.Name {
		return d.Name
	}
	return p.scope.Qualifier(d.Symbol.Module) + "." + d.Name
}

func (p *Printer) varName(t *Type) string {
	switch {
	case t == p.Focus:
		return FocusName
	case t.Param == nil && t.Classes&ClassNum != 0:
		return "number"
	case t.Param == nil:
		return "_"
	}
	name, ok := p.names[t.Param]
	if !ok {
		name = t.Param.Name
		for n := 1; p.taken[name]; n++ {
			name = t.Param.Name + strconv.Itoa(n)
		}
		p.names[t.Param], p.taken[name] = name, true
	}
	return name
}

// scheme prints a type under the constraints on its parameters.
func (p *Printer) scheme(params []*Type, t *Type) string {
	text := p.Print(t)
	var constraints []string
	for _, param := range params {
		if name, occurs := p.names[param.Param]; occurs {
			for _, class := range param.Classes.Names() {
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

func (s *Symbol) printer() *Printer {
	if s.Module == nil {
		return NewPrinter(nil)
	}
	return NewPrinter(s.Module.Scope)
}

// Type implements names.Declaration.
func (s *Symbol) Type() string {
	if s.Typ == nil || s.Kind == names.TypeSymbol || s.Kind == names.TypeVarSymbol {
		return ""
	}
	return s.printer().scheme(s.Params, s.Typ)
}

// Signature implements names.Declaration.
func (s *Symbol) Signature() string {
	switch {
	case s.Kind == names.ModuleSymbol:
		return "import " + s.Name
	case s.Kind == names.TypeSymbol:
		return s.typeDeclaration()
	case s.Kind == names.TypeVarSymbol || s.Typ == nil:
		return s.Name
	case s.Kind == names.InputSymbol:
		return "input " + s.Name + " : " + s.Type()
	}
	return s.Modifiers + s.Name + " : " + s.Type()
}

func (s *Symbol) typeDeclaration() string {
	p := s.printer()
	head := s.Name
	for _, param := range s.Params {
		head += " " + p.varName(param)
	}
	switch {
	case s.AliasDecl != nil && s.Typ != nil:
		return "type " + head + " = " + p.Print(s.Typ)
	case s.Data == nil:
		return head
	case len(s.Members) < len(s.Data.Constructors):
		return "data " + head
	}
	var ctors []string
	for _, ctor := range s.Data.Constructors {
		parts := []string{ctor.Name}
		var fields []string
		for i, field := range ctor.Fields {
			if ctor.Ctor.Record {
				fields = append(fields, ctor.Members[i].Name+" : "+p.Print(field))
			} else {
				parts = append(parts, p.shown(field, map[*Type]*typed.Type{}).Argument())
			}
		}
		if fields != nil {
			parts = append(parts, "{", strings.Join(fields, ", "), "}")
		}
		ctors = append(ctors, strings.Join(parts, " "))
	}
	return "data " + head + " = " + strings.Join(ctors, " | ")
}

// Describe gives a type as a phrase for a message.
func (p *Printer) Describe(t *Type) string {
	switch t = t.Find(); {
	case !t.IsUnknown() || t == p.Focus:
	case t.Classes&ClassNum != 0:
		return "a number"
	case t.Classes&ClassAppend != 0:
		return "a string or a list"
	case t.Classes != 0:
		return "plain data"
	}
	return "`" + p.Print(t) + "`"
}
