package saved

import (
	"cmp"
	"slices"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/typed"
)

// A fusion is a shape with members or known closures, as a state.Fusion. Its fields are the signal's head and then the shape's.
type fusion struct {
	shape   *core.Shape
	fields  []*core.Type
	wordOf  []int // for each field; a unit has none
	words   int
	terms   [][]int
	unbound map[int]bool // the words that no term has mentioned
}

// fusions gives those that restored signals can take on, with the most members and then the longest tail first. Any
// other shape is reached anyway, at a signal's first update.
func (g *generator) fusions() (all []*fusion) {
	for _, shape := range g.Prog.Shapes {
		if !g.IsTail(shape) || g.formOf(typed.FormSignal, shape.Type.Elem()) == nil {
			continue
		}
		special := len(shape.Members) > 0
		if shape.Term.Walk(func(t *core.Term) { special = special || t.Op == core.OpClosure }); !special {
			continue
		}
		if f := g.fusionOf(shape); len(f.unbound) == 0 {
			all = append(all, f)
		}
	}
	slices.SortStableFunc(all, func(a, b *fusion) int { return cmp.Or(len(b.terms)-len(a.terms), len(b.terms[0])-len(a.terms[0])) })
	return all
}

func (g *generator) fusionOf(shape *core.Shape) *fusion {
	signal := shape.Type.Elem()
	f := &fusion{shape: shape, fields: []*core.Type{signal.Elem()}, unbound: map[int]bool{}}
	for _, field := range shape.Fields() {
		f.fields = append(f.fields, field.Type)
	}
	for _, t := range f.fields {
		if f.wordOf = append(f.wordOf, f.words); t.Kind != core.Unit {
			f.unbound[f.words] = true
			f.words++
		}
	}
	head := &core.Term{Op: core.OpField, Type: signal.Elem(), Index: -1}
	for _, root := range append([]*core.Term{{Op: core.OpCons, Type: signal, Args: []*core.Term{head, shape.Term}}}, shape.Members...) {
		var term []int
		root.Walk(func(t *core.Term) {
			switch {
			case t.Op == core.OpUnset || t.Type.Kind == core.Unit:
			case t.Op == core.OpField:
				term = append(term, ^f.wordOf[1+t.Index])
				delete(f.unbound, f.wordOf[1+t.Index])
			case t.Op == core.OpSignal:
				term = append(term, ^(f.words + 1 + t.Index))
			default:
				term = append(term, g.formOfTerm(t).Index)
			}
		})
		f.terms = append(f.terms, term)
	}
	return f
}

// declareFusions writes the method Fusions, unless the embedded one will do.
func (g *generator) declareFusions(all []*fusion) {
	if len(all) == 0 {
		return
	}
	name, list := g.Names.Fresh("rzFusions"), jen.Index().Add(g.state("Fusion"))
	g.Declare(jen.Var().Id(name).Op("=").Add(list).CustomFunc(jen.Options{Open: "{", Close: "}", Separator: ",", Multi: true}, func(rows *jen.Group) {
		for _, f := range all {
			rows.Values(jen.Id("Fields").Op(":").Lit(f.words), jen.Id("Terms").Op(":").Index().Index().Int().ValuesFunc(func(terms *jen.Group) {
				for _, term := range f.terms {
					terms.ValuesFunc(func(codes *jen.Group) {
						for _, code := range term {
							if code < 0 {
								codes.Op("^").Lit(^code)
							} else {
								codes.Lit(code)
							}
						}
					})
				}
			}))
		}
	}))
	g.Declare(g.StateMethod("Fusions").Params().Add(list).Block(jen.Return(jen.Id(name))))
}

// buildFused gives the cases of the method Build that follow those of the forms.
func (g *generator) buildFused(all []*fusion) (cases []jen.Code) {
	for i, f := range all {
		var fields []jen.Code
		for _, t := range f.fields {
			fields = append(fields, g.read(t))
		}
		cases = append(cases, jen.Case(jen.Lit(len(g.stored.Forms)+i)).Block(jen.Return(g.Signal(f.shape, fields[0], fields[1:]))))
	}
	return cases
}
