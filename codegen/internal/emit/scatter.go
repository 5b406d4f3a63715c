package emit

import (
	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// Go builds a struct that is too wide for its registers on the stack, word by word, and then copies it in larger pieces. A
// processor stalls on each such piece until the words have reached its cache, which can cost more than the rest of an
// update. So an update stores the parts of a new wide value straight where they belong.

// registerWords is the size of the widest struct that Go keeps in registers.
const registerWords = 4

// A part is the value for one field of a struct, or of a struct inside it.
type part struct {
	path []string
	code jen.Code
}

// scatters reports whether b builds a wide value of plain data only to store it, or one that holds it, in a signal or a tail.
func (w *writer) scatters(b *core.Bind) bool {
	if b == nil || b.Op != core.OpConstruct || w.uses[b.Var] != 1 {
		return false
	}
	if l := w.layout(b.Var.Type); l.boxed || l.counted || l.words <= registerWords {
		return false
	}
	user := w.usedBy[b.Var]
	return user != nil && (user == w.usedIn[b.Var].Last() && (user.Op == core.OpSignal || user.Op == core.OpSkip) || w.scatters(user))
}

// parts gives all the fields of the struct that a constructor builds.
func (w *writer) parts(b *core.Bind) (parts []part) {
	l := w.layout(b.Var.Type)
	if l.tagged {
		parts = append(parts, part{[]string{"tag"}, w.tag(b.Ctor)})
	}
	args := make([]*core.Var, len(l.slots))
	for i, arg := range b.Args {
		args[l.slotOf[b.Ctor.Index][i]] = arg
	}
	for i, s := range l.slots {
		switch arg := args[i]; {
		case arg == nil:
			parts = append(parts, part{[]string{s.name}, w.zero(s.typ)})
		case w.operand(arg).parts == nil:
			parts = append(parts, part{[]string{s.name}, w.argument(arg)})
		default:
			for _, inner := range w.operand(arg).parts {
				parts = append(parts, part{append([]string{s.name}, inner.path...), inner.code})
			}
		}
	}
	return parts
}

// zero gives Go's zero value for plain data, for a place that says which type it has.
func (g *Generator) zero(t *core.Type) jen.Code {
	switch l := g.layout(t); {
	case t.Kind == core.Unit:
		return jen.Struct().Values()
	case t.Kind == core.String:
		return jen.Lit("")
	case t.Kind == core.Bool:
		return jen.False()
	case l.boxed:
		return jen.Nil()
	case l.enum():
		return jen.Lit(0)
	}
	return g.GoType(t).Values()
}

// An assignment sets several places at once.
type assignment struct{ targets, values []jen.Code }

// add sets target to a value, or to its parts if there are any.
func (a *assignment) add(target, value jen.Code, parts []part) {
	if parts == nil {
		parts = []part{{code: value}}
	}
	for _, p := range parts {
		field := jen.Add(target)
		for _, name := range p.path {
			field.Dot(name)
		}
		a.targets, a.values = append(a.targets, field), append(a.values, p.code)
	}
}

func (a *assignment) code() jen.Code { return jen.List(a.targets...).Op("=").List(a.values...) }
