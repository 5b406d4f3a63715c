package optimize

import (
	"fmt"
	"slices"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/core"
)

// A candidate is a function or a shape, with the others that its code mentions.
type candidate struct {
	f        *core.Func
	shape    *core.Shape
	mentions []any // each a *core.Func or a *core.Shape
	class    int
}

// mergeAlike keeps one of each set of functions or shapes that do the same, and reports whether any went. They are taken to
// be alike until their code shows otherwise, so shapes that only lead to each other, as those of a select do, become one.
func (o *optimizer) mergeAlike() (merged bool) {
	all, of := o.candidates()
	for count := 0; ; {
		classes, next := map[string]int{}, make([]int, len(all))
		for i, c := range all {
			key := []int{c.class}
			for _, other := range c.mentions {
				key = append(key, of[other].class)
			}
			next[i] = intern(classes, fmt.Sprint(key))
		}
		for i, c := range all {
			c.class = next[i]
		}
		if len(classes) == count {
			break
		}
		count = len(classes)
	}
	first := map[int]*candidate{}
	for _, c := range slices.Backward(all) {
		first[c.class] = c
	}
	for _, f := range o.prog.Funcs {
		f.Body.Walk(func(b *core.Bind) {
			if b.Shape != nil {
				b.Shape = first[of[b.Shape].class].shape
			} else if b.Func != nil {
				b.Func = first[of[b.Func].class].f
			}
		})
	}
	o.prog.Gather()
	return len(first) < len(all)
}

func intern(classes map[string]int, key string) int {
	if _, ok := classes[key]; !ok {
		classes[key] = len(classes)
	}
	return classes[key]
}

// candidates puts functions and shapes in one class if they differ only in which others they mention. Code from different
// lines of the user's stays apart, so that each keeps its position, and so does all that can be saved.
func (o *optimizer) candidates() (all []*candidate, of map[any]*candidate) {
	p, classes, apart := o.prog, map[string]int{}, map[any]bool{}
	of = map[any]*candidate{}
	for _, f := range p.Entries() {
		apart[f] = true
	}
	stored := map[*core.Bind]bool{} // signals that are written into one that exists, and so need no position
	isLater, ofShape := map[*core.Shape]bool{}, map[*core.Func]bool{}
	for _, f := range p.Funcs {
		f.Body.Walk(func(b *core.Bind) {
			isLater[b.Shape] = isLater[b.Shape] || b.Op == core.OpLater
			if p.Stored != nil && b.Op != core.OpCall {
				apart[b.Func], apart[b.Shape] = true, true
			}
		})
	}
	add := func(subject any, c *candidate, key string, code ...*core.Func) {
		for _, f := range slices.DeleteFunc(code, func(f *core.Func) bool { return f == nil }) {
			key += userLine(f.Span) + describeCode(f.Params, f.Body, func(b *core.Bind) string {
				if b.Shape != nil {
					c.mentions = append(c.mentions, b.Shape)
				} else if b.Func != nil {
					c.mentions = append(c.mentions, b.Func)
				}
				if stored[b] {
					return ""
				}
				return userLine(b.Span)
			})
			for _, param := range f.Params {
				key += fmt.Sprint(param.Ignored)
			}
		}
		if apart[subject] {
			key = fmt.Sprintf("%p", subject)
		}
		c.class, of[subject], all = intern(classes, key), c, append(all, c)
	}
	for _, shape := range p.Shapes {
		ofShape[shape.Advance], ofShape[shape.Split] = true, true
		if p.InPlace && shape.Advance != nil && !isLater[shape] {
			shape.Advance.Body.Ends(func(end *core.Block) { stored[end.Last()] = end.Last() != nil && end.Last().Op == core.OpSignal })
		}
		add(shape, &candidate{shape: shape}, fmt.Sprint("shape", shape.Type.ID, shape.Leaves), shape.Advance, shape.Split)
	}
	for _, f := range p.Funcs {
		if !ofShape[f] {
			add(f, &candidate{f: f}, fmt.Sprintf("func %q %d %p", f.Name, f.Result.ID, f.Reaches), f)
		}
	}
	return all, of
}

// userLine names the line of a span, unless that is in the library.
func userLine(at diag.Span) string {
	if at.File == nil || at.File.Library {
		return ""
	}
	return fmt.Sprintf("%p:%d ", at.File, at.File.LineOf(at.Start))
}
