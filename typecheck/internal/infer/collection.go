package infer

import (
	"cmp"
	"slices"

	"rizzo2go/internal/ir/typed"
)

func (d *dataType) isCollection() bool {
	m := d.hiddenBy
	return m != nil && m.Std && m.Name == d.Name && (d.Name == "Map" || d.Name == "Set")
}

// notCarried is notPlain for an input, an output or an extern. Those can also carry a Map or a Set, which a host never
// builds but through its module.
func (c *checker) notCarried(t *ty) *ty {
	var culprit *ty
	var keys []*ty
	seen := map[*dataType]bool{}
	for work := []*ty{t}; len(work) > 0 && culprit == nil; work = work[1:] {
		c.visit(work[0], func(part *ty) {
			switch d := part.data; {
			case culprit != nil || !c.spoilsPlain(part):
			case d != nil && d.isCollection():
				keys = append(keys, part.args[0])
			case d == nil || d.hiddenBy != nil && d.hiddenBy != c.module:
				culprit = part
			case !seen[d]:
				seen[d] = true
				for _, ctor := range d.ctors {
					work = append(work, ctor.fields...)
				}
			}
		})
	}
	for _, key := range keys {
		culprit = cmp.Or(culprit, c.notPlain(key))
	}
	if culprit == nil {
		return nil
	}
	// The outermost culprit makes the better message, unless a collection is all that is wrong with it.
	outer := c.notPlain(t)
	for part := outer; part != nil && part.data != nil; part = part.data.impurity {
		if part.data.isCollection() {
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
		def := func(name string) *typed.Def { return m.scope.own[valueSpace][name].def }
		i := slices.IndexFunc(c.program.Datas, func(d *typed.Data) bool { return d.Span.File == m.Syntax.Source && d.Name == m.Name })
		c.program.Datas[i].Collection = &typed.Collection{
			Keyed: m.Name == "Map", Empty: def("empty"), Insert: def("insert"), Size: def("size"), ToList: def("toList"),
		}
	}
}
