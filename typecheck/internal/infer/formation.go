package infer

import (
	"fmt"
	"slices"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/graph"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/explain"
	"rizzo2go/typecheck/internal/model"
)

// checkFormation applies the paper's formation rules to each recursive group of a module's data types, and works out
// which of them are plain data.
func (c *checker) checkFormation(datas []*model.DataType) {
	index := map[*model.DataType]int{}
	for i, d := range datas {
		index[d] = i
	}
	groups, groupOf := graph.Components(len(datas), func(i int) (mentioned []int) {
		for field := range datas[i].Fields() {
			c.Visit(field, func(part *model.Type) {
				if j, ok := index[part.Data]; ok {
					mentioned = append(mentioned, j)
				}
			})
		}
		return mentioned
	})
	for g, indices := range groups {
		var group []*model.DataType
		for _, i := range indices {
			group = append(group, datas[i])
		}
		inGroup := func(d *model.DataType) bool {
			i, ok := index[d]
			return ok && groupOf[i] == g
		}
		c.findBarredParams(group)
		c.findImpurity(group)
		for i, d := range group {
			if len(group) > 1 {
				d.Mutual = group[(i+1)%len(group)]
			}
			for field, span := range d.Fields() {
				c.checkField(d, field, span, inGroup)
			}
		}
	}
}

// positions calls f on every part of t, with the reason why a recursive type may not stand there, or "".
func positions(t *model.Type, barred string, f func(part *model.Type, barred string)) {
	f(t, barred)
	for i, arg := range t.Args {
		inner := barred
		switch {
		case barred != "":
		case t.Kind == typed.KindFunc && i == 0:
			inner = "to the left of `->`"
		case t.Kind == typed.KindLater || t.Kind == typed.KindDelay || t.Kind == typed.KindChan:
			inner = fmt.Sprintf("under `%s`", t.Kind.TypeName())
		case t.Kind == typed.KindData && t.Data.Barred[i] != "":
			where, _, _ := strings.Cut(t.Data.Barred[i], ",")
			inner = fmt.Sprintf("%s, where `%s` puts its parameter `%s`", where, t.Data.Name, t.Data.Params[i].Name)
		}
		positions(arg, inner, f)
	}
}

// findBarredParams relies on the members of a group passing their parameters on unchanged, which checkField enforces.
func (c *checker) findBarredParams(group []*model.DataType) {
	for _, d := range group {
		if len(d.Barred) == len(group[0].Barred) {
			d.Barred = group[0].Barred
		}
	}
	for _, d := range group {
		for field := range d.Fields() {
			positions(field, "", func(part *model.Type, barred string) {
				if barred == "" || part.Param == nil {
					return
				}
				if i := slices.Index(d.Symbol.Params, part); i >= 0 && d.Barred[i] == "" {
					d.Barred[i] = barred
				}
			})
		}
	}
}

func (c *checker) findImpurity(group []*model.DataType) {
	var (
		impurity *model.Type
		hiddenBy *model.Module
	)
	for _, d := range group {
		for field := range d.Fields() {
			c.Visit(field, func(part *model.Type) {
				if impurity == nil && c.SpoilsPlain(part) {
					impurity = part
				}
				if part.Data != nil && part.Data.HiddenBy == c.Module {
					hiddenBy = c.Module
				}
			})
		}
	}
	for _, d := range group {
		d.Impurity = impurity
		if hiddenBy != nil {
			d.HiddenBy = hiddenBy
		}
	}
}

func (c *checker) checkField(d *model.DataType, field *model.Type, span diag.Span, inGroup func(*model.DataType) bool) {
	reported := false
	unchanged := func(arg, param *model.Type) bool { return arg == param || arg.Broken }
	positions(field, "", func(part *model.Type, barred string) {
		if reported || !inGroup(part.Data) {
			return
		}
		var problem *explain.Draft
		switch {
		case barred != "":
			problem = c.Errorf(span, "the recursive type `%s` cannot occur %s", part.Data.Name, barred)
			if strings.HasPrefix(barred, "under") {
				problem.Hint = fmt.Sprintf("for something that changes over time, use `%s`", c.Show(model.NewType(typed.KindSig, part)))
			} else {
				problem.Notes = []string{"A function that takes its own type could be applied to itself, and never finish."}
			}
		case !slices.EqualFunc(part.Args, d.Symbol.Params, unchanged):
			problem = c.Errorf(span, "a recursive type must pass on its own parameters unchanged, but `%s` holds `%s`",
				c.Show(d.Symbol.Typ), c.Show(part.Data.Of(part.Args...)))
		default:
			return
		}
		if reported = true; part.Data != d {
			problem.Notes = append(problem.Notes, fmt.Sprintf("`%s` and `%s` are defined in terms of each other.", d.Name, part.Data.Name))
		}
	})
}
