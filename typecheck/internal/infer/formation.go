package infer

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/graph"
	"rizzo2go/internal/ir/typed"
)

// fields yields the type of every field with the place where it is written.
func (d *dataType) fields() iter.Seq2[*ty, diag.Span] {
	return func(yield func(*ty, diag.Span) bool) {
		for i, ctor := range d.ctors {
			for j, field := range ctor.fields {
				if !yield(field, d.decl.Ctors[i].Fields[j].Type.At()) {
					return
				}
			}
		}
	}
}

// checkFormation applies the paper's formation rules to each recursive group of a module's data types, and works out
// which of them are plain data.
func (c *checker) checkFormation(datas []*dataType) {
	index := map[*dataType]int{}
	for i, d := range datas {
		index[d] = i
	}
	groups, groupOf := graph.Components(len(datas), func(i int) (mentioned []int) {
		for field := range datas[i].fields() {
			c.visit(field, func(part *ty) {
				if j, ok := index[part.data]; ok {
					mentioned = append(mentioned, j)
				}
			})
		}
		return mentioned
	})
	for g, indices := range groups {
		var group []*dataType
		for _, i := range indices {
			group = append(group, datas[i])
		}
		inGroup := func(d *dataType) bool {
			i, ok := index[d]
			return ok && groupOf[i] == g
		}
		c.findBarredParams(group)
		c.findImpurity(group)
		for i, d := range group {
			if len(group) > 1 {
				d.mutual = group[(i+1)%len(group)]
			}
			for field, span := range d.fields() {
				c.checkField(d, field, span, inGroup)
			}
		}
	}
}

// positions calls f on every part of t, with the reason why a recursive type may not stand there, or "".
func positions(t *ty, barred string, f func(part *ty, barred string)) {
	f(t, barred)
	for i, arg := range t.args {
		inner := barred
		switch {
		case barred != "":
		case t.kind == typed.KindFunc && i == 0:
			inner = "to the left of `->`"
		case t.kind == typed.KindLater || t.kind == typed.KindDelay || t.kind == typed.KindChan:
			inner = fmt.Sprintf("under `%s`", t.kind.TypeName())
		case t.kind == typed.KindData && t.data.barred[i] != "":
			where, _, _ := strings.Cut(t.data.barred[i], ",")
			inner = fmt.Sprintf("%s, where `%s` puts its parameter `%s`", where, t.data.Name, t.data.Params[i].Name)
		}
		positions(arg, inner, f)
	}
}

// findBarredParams relies on the members of a group passing their parameters on unchanged, which checkField enforces.
func (c *checker) findBarredParams(group []*dataType) {
	for _, d := range group {
		if len(d.barred) == len(group[0].barred) {
			d.barred = group[0].barred
		}
	}
	for _, d := range group {
		for field := range d.fields() {
			positions(field, "", func(part *ty, barred string) {
				if barred == "" || part.param == nil {
					return
				}
				if i := slices.Index(d.symbol.params, part); i >= 0 && d.barred[i] == "" {
					d.barred[i] = barred
				}
			})
		}
	}
}

func (c *checker) findImpurity(group []*dataType) {
	var (
		impurity *ty
		hiddenBy *Module
	)
	for _, d := range group {
		for field := range d.fields() {
			c.visit(field, func(part *ty) {
				if impurity == nil && c.spoilsPlain(part) {
					impurity = part
				}
				if part.data != nil && part.data.hiddenBy == c.module {
					hiddenBy = c.module
				}
			})
		}
	}
	for _, d := range group {
		d.impurity = impurity
		if hiddenBy != nil {
			d.hiddenBy = hiddenBy
		}
	}
}

func (c *checker) checkField(d *dataType, field *ty, span diag.Span, inGroup func(*dataType) bool) {
	reported := false
	unchanged := func(arg, param *ty) bool { return arg == param || arg.broken }
	positions(field, "", func(part *ty, barred string) {
		if reported || !inGroup(part.data) {
			return
		}
		var problem *draft
		switch {
		case barred != "":
			problem = c.errorf(span, "the recursive type `%s` cannot occur %s", part.data.Name, barred)
			if strings.HasPrefix(barred, "under") {
				problem.Hint = fmt.Sprintf("for something that changes over time, use `%s`", c.show(newType(typed.KindSig, part)))
			} else {
				problem.Notes = []string{"A function that takes its own type could be applied to itself, and never finish."}
			}
		case !slices.EqualFunc(part.args, d.symbol.params, unchanged):
			problem = c.errorf(span, "a recursive type must pass on its own parameters unchanged, but `%s` holds `%s`",
				c.show(d.symbol.typ), c.show(part.data.of(part.args...)))
		default:
			return
		}
		if reported = true; part.data != d {
			problem.Notes = append(problem.Notes, fmt.Sprintf("`%s` and `%s` are defined in terms of each other.", d.Name, part.data.Name))
		}
	})
}
