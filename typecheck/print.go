package typecheck

import (
	"strconv"
	"strings"

	"rizzo2go/internal/ir/typed"
)

// The binding strengths of type syntax, loosest first.
const (
	precFunc = iota
	precSum
	precTuple
	precApply
	precAtom
)

// maxPrinted is where a printed type is cut short, in bytes.
const maxPrinted = 2000

var kindNames = map[typed.Kind]string{
	typed.KindUnit: "1", typed.KindInt: "Int", typed.KindNat: "Nat", typed.KindFloat: "Float", typed.KindChar: "Char",
	typed.KindString: "String", typed.KindSig: "Sig", typed.KindChan: "Chan", typed.KindLater: "Later", typed.KindDelay: "Delay",
}

// A printer writes types in source syntax. It gives distinct variables distinct names over all that it prints.
type printer struct {
	scope *scope // decides which names need a qualifier; nil for none
	names map[*typed.TypeVar]string
	taken map[string]bool
	focus *ty // an unknown that the message is about
	text  strings.Builder
}

const focusName = "t"

func newPrinter(s *scope) *printer {
	return &printer{scope: s, names: map[*typed.TypeVar]string{}, taken: map[string]bool{}}
}

// TypeString gives t in source syntax, with unqualified names.
func TypeString(t *typed.Type) string { return newPrinter(nil).print(imported(t), precFunc) }

func imported(t *typed.Type) *ty {
	result := &ty{kind: t.Kind, param: t.Var}
	if t.Data != nil {
		result.data = &dataType{Data: t.Data}
	}
	for _, arg := range t.Args {
		result.args = append(result.args, imported(arg))
	}
	return result
}

func (p *printer) print(t *ty, prec int) string {
	p.text.Reset()
	p.write(t, prec)
	if p.text.Len() > maxPrinted {
		p.text.WriteString(" ...")
	}
	return p.text.String()
}

func (p *printer) write(t *ty, prec int) {
	t = t.find()
	switch {
	case p.text.Len() > maxPrinted:
	case t.alias != nil:
		p.apply(t.alias.name, t.alias.args, prec)
	case t.kind == typed.KindVar:
		p.text.WriteString(p.varName(t))
	case t.kind == typed.KindFunc:
		p.infix(" -> ", t.args, prec > precFunc, precSum, precFunc)
	case t.kind == typed.KindTuple:
		p.infix(" * ", t.args, prec > precTuple, precApply, precApply)
	case t.kind != typed.KindData:
		p.apply(kindNames[t.kind], t.args, prec)
	case t.data.Name == sumName && t.data.Span.File == nil:
		p.infix(" + ", t.args, prec > precSum, precTuple, precSum)
	default:
		p.apply(p.dataName(t.data), t.args, prec)
	}
}

func (p *printer) infix(op string, operands []*ty, brackets bool, prec, lastPrec int) {
	if brackets {
		p.text.WriteByte('(')
		defer p.text.WriteByte(')')
	}
	last := len(operands) - 1
	for _, operand := range operands[:last] {
		p.write(operand, prec)
		if p.text.Len() > maxPrinted {
			return
		}
		p.text.WriteString(op)
	}
	p.write(operands[last], lastPrec)
}

func (p *printer) apply(name string, args []*ty, prec int) {
	if len(args) > 0 && prec > precApply {
		p.text.WriteByte('(')
		defer p.text.WriteByte(')')
	}
	p.text.WriteString(name)
	for _, arg := range args {
		p.text.WriteByte(' ')
		p.write(arg, precAtom)
	}
}

func (p *printer) dataName(d *dataType) string {
	if p.scope == nil || d.Module == "" {
		return d.Name
	}
	found := p.scope.lookup(typeSpace, d.Name)
	if len(found) == 1 && found[0].data == d || len(found) == 0 && d.Module == d.Name {
		return d.Name
	}
	return d.Module + "." + d.Name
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
	text := p.print(t, precFunc)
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

// Type gives the type of a value, constructor or field in source syntax, and "" for other symbols.
func (s *Symbol) Type() string {
	if s.typ == nil || s.Kind == TypeSymbol || s.Kind == TypeVarSymbol {
		return ""
	}
	return s.printer().scheme(s.params, s.typ)
}

// Signature gives the symbol as source would declare it, such as "max : Ord A => A -> A -> A". A data type with private
// constructors is shown without any.
func (s *Symbol) Signature() string {
	switch {
	case s.Kind == ModuleSymbol:
		return "import " + s.Name
	case s.Kind == TypeSymbol:
		return s.typeDeclaration()
	case s.Kind == TypeVarSymbol || s.typ == nil:
		return s.Name
	case s.Kind == InputSymbol:
		return "input " + s.Name + " : " + s.Type()
	case s.def != nil && s.def.Partial:
		return "partial " + s.Name + " : " + s.Type()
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
		return "type " + head + " = " + p.print(s.typ, precFunc)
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
				fields = append(fields, ctor.Members[i].Name+" : "+p.print(field, precFunc))
			} else {
				parts = append(parts, p.print(field, precAtom))
			}
		}
		if fields != nil {
			parts = append(parts, "{", strings.Join(fields, ", "), "}")
		}
		ctors = append(ctors, strings.Join(parts, " "))
	}
	return "data " + head + " = " + strings.Join(ctors, " | ")
}
