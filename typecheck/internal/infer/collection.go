package infer

import (
	"cmp"
	"slices"

	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/model"
)

// notCarried is notPlain for an input, an output or an extern. Those can also carry a Map or a Set, which a host never
// builds but through its module.
func (c *checker) notCarried(t *model.Type) *model.Type {
	var culprit *model.Type
	var keys []*model.Type
	seen := map[*model.DataType]bool{}
	for work := []*model.Type{t}; len(work) > 0 && culprit == nil; work = work[1:] {
		c.Visit(work[0], func(part *model.Type) {
			switch d := part.Data; {
			case culprit != nil || !c.SpoilsPlain(part):
			case d != nil && d.IsCollection():
				keys = append(keys, part.Args[0])
			case d == nil || d.HiddenBy != nil && d.HiddenBy != c.Module:
				culprit = part
			case !seen[d]:
				seen[d] = true
				for _, ctor := range d.Constructors {
					work = append(work, ctor.Fields...)
				}
			}
		})
	}
	for _, key := range keys {
		culprit = cmp.Or(culprit, c.NotPlain(key))
	}
	if culprit == nil {
		return nil
	}
	// The outermost culprit makes the better message, unless a collection is all that is wrong with it.
	outer := c.NotPlain(t)
	for part := outer; part != nil && part.Data != nil; part = part.Data.Impurity {
		if part.Data.IsCollection() {
			return culprit
		}
	}
	return outer
}

// findCollections sets Collection for the library's Map and Set. A user's module may have the same name.
func (c *checker) findCollections() {
	for _, m := range c.modules {
		if !m.Std || m.Name != "Map" && m.Name != "Set" {
			continue
		}
		def := func(name string) *typed.Def { return m.Scope.Own[model.ValueSpace][name].Def }
		i := slices.IndexFunc(c.program.Datas, func(d *typed.Data) bool { return d.Span.File == m.Syntax.Source && d.Name == m.Name })
		c.program.Datas[i].Collection = &typed.Collection{
			Keyed: m.Name == "Map", Empty: def("empty"), Insert: def("insert"), Size: def("size"), ToList: def("toList"),
		}
	}
}
