package typed

import "strings"

// SumName is the name of the data type A + B. No program can write it.
const SumName = "Sum"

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

var kindNames = map[Kind]string{
	KindUnit: "1", KindInt: "Int", KindNat: "Nat", KindFloat: "Float", KindChar: "Char",
	KindString: "String", KindSig: "Sig", KindChan: "Chan", KindLater: "Later", KindDelay: "Delay",
}

// TypeName gives the name of a built-in type of this kind, or "" if the kind has none.
func (k Kind) TypeName() string { return kindNames[k] }

// String gives t in source syntax, with unqualified names.
func (t *Type) String() string { return t.print(precFunc) }

// Argument is String, with the brackets that t needs as the argument of another type.
func (t *Type) Argument() string { return t.print(precAtom) }

func (t *Type) print(prec int) string {
	var p printer
	if p.write(t, prec); p.text.Len() > maxPrinted {
		p.text.WriteString(" ...")
	}
	return p.text.String()
}

type printer struct{ text strings.Builder }

func (p *printer) write(t *Type, prec int) {
	switch {
	case p.text.Len() > maxPrinted:
	case t.Kind == KindVar:
		p.apply(t.Var.Name, t.Args, prec)
	case t.Kind == KindFunc:
		p.infix(" -> ", t.Args, prec > precFunc, precSum, precFunc)
	case t.Kind == KindTuple:
		p.infix(" * ", t.Args, prec > precTuple, precApply, precApply)
	case t.Kind != KindData:
		p.apply(t.Kind.TypeName(), t.Args, prec)
	case t.Data.Name == SumName && t.Data.Span.File == nil:
		p.infix(" + ", t.Args, prec > precSum, precTuple, precSum)
	default:
		p.apply(t.Data.Name, t.Args, prec)
	}
}

func (p *printer) infix(op string, operands []*Type, brackets bool, prec, lastPrec int) {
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

func (p *printer) apply(name string, args []*Type, prec int) {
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
