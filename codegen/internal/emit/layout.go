package emit

import (
	"slices"
	"strconv"

	"rizzo2go/internal/graph"
	"rizzo2go/internal/ir/core"
)

// A layout says how values of one type are stored.
//
// A data type is one struct: a tag, and slots that its constructors share where their fields have the same type. It is
// held by value unless it is recursive or large. If no constructor has fields, it is only the tag.
type layout struct {
	counted bool // it can hold a signal or a channel, so references from it are counted
	boxed   bool
	mutual  bool // it holds a type that holds it
	words   int
	marked  bool // it has an ownedField
	queue   bool // it has a lastField

	slots  []slot
	slotOf [][]int    // by constructor and field
	null   *core.Ctor // in a boxed type, the constructor that nil stands for
	tagged bool

	// ownedField is set in a node that nothing else refers to. Construct leaves it clear.
	ownedField, refsField string
}

type slot struct {
	name string
	typ  *core.Type
}

// maxValueWords is the size past which copying a value costs more than allocating it.
const maxValueWords = 16

func (g *Generator) layout(t *core.Type) *layout {
	if l := g.layouts[t]; l != nil {
		return l
	}
	unsolved := func(t *core.Type) []*core.Type {
		return slices.DeleteFunc(slices.Clone(t.Parts()), func(part *core.Type) bool { return g.layouts[part] != nil })
	}
	for _, group := range graph.ComponentsFrom([]*core.Type{t}, unsolved) {
		g.layOut(group)
	}
	return g.layouts[t]
}

// layOut solves types that all contain each other, given everything else that they contain.
func (g *Generator) layOut(group []*core.Type) {
	recursive := len(group) > 1 || slices.Contains(group[0].Parts(), group[0])
	counted := slices.ContainsFunc(group, func(t *core.Type) bool {
		return t.Kind >= core.Function || slices.ContainsFunc(t.Parts(), func(part *core.Type) bool {
			return g.layouts[part] != nil && g.layouts[part].counted
		})
	})
	for _, t := range group {
		l := &layout{counted: counted, mutual: len(group) > 1, words: 1}
		switch t.Kind {
		case core.Unit:
			l.words = 0
		case core.String, core.Function, core.Delay, core.Later:
			l.words = 2
		case core.Tuple, core.List, core.Maybe, core.Data:
			if l.ownedField, l.refsField = "owned", "refs"; isTree(t) {
				l.assignTreeSlots(t)
			} else {
				l.assignSlots(t, g.fieldNames)
			}
			own := g.Prog.Ownership
			l.marked, l.queue = own.Marked[t], own.Queues[t] && own.Holds[t]
			l.boxed = recursive || g.wordsOf(l) > maxValueWords
			if !l.boxed {
				l.words = g.wordsOf(l)
			}
			l.chooseTag(t)
		}
		g.layouts[t] = l
	}
}

func (g *Generator) wordsOf(l *layout) int {
	words := min(len(l.slotOf)-1, 1)
	for _, s := range l.slots {
		words += g.layouts[s.typ].words
	}
	return words
}

func (l *layout) assignSlots(t *core.Type, inPatterns map[ctorField]string) {
	names := Namespace{"tag": 1, l.refsField: 1, l.ownedField: 1, lastField: 1}
	byType := map[*core.Type][]int{}
	for _, c := range t.Ctors {
		used := map[*core.Type]int{}
		slotOf := make([]int, len(c.Fields))
		for i, field := range c.Fields {
			if used[field] == len(byType[field]) {
				byType[field] = append(byType[field], len(l.slots))
				l.slots = append(l.slots, slot{names.local(slotName(c, i, inPatterns), defaultName(field)), field})
			}
			slotOf[i] = byType[field][used[field]]
			used[field]++
		}
		l.slotOf = append(l.slotOf, slotOf)
	}
}

func (l *layout) assignTreeSlots(t *core.Type) {
	l.ownedField, l.refsField, l.slotOf = "Owned", "Refs", make([][]int, len(t.Ctors))
	for i, field := range t.Ctors[1].Fields {
		l.slots, l.slotOf[1] = append(l.slots, slot{treeSlots[i], field}), append(l.slotOf[1], i)
	}
}

// slotName gives "" for a slot that is to be named after its type, as one is that constructors may share.
func slotName(c *core.Ctor, i int, inPatterns map[ctorField]string) string {
	switch {
	case c.Type.Kind == core.List:
		return [...]string{"item", "rest"}[i]
	case c.Type.Kind == core.Maybe:
		return "value"
	case c.Decl == nil:
		return "f" + strconv.Itoa(i)
	case slices.ContainsFunc(c.Type.Ctors, func(other *core.Ctor) bool { return other != c && slices.Contains(other.Fields, c.Fields[i]) }):
		return ""
	case i < len(c.Decl.Fields) && c.Decl.Fields[i].Name != "":
		return c.Decl.Fields[i].Name
	}
	return inPatterns[ctorField{c.Decl, i}]
}

func (l *layout) chooseTag(t *core.Type) {
	others := len(t.Ctors)
	if i := slices.IndexFunc(t.Ctors, func(c *core.Ctor) bool { return len(c.Fields) == 0 }); i >= 0 && l.boxed {
		l.null = t.Ctors[i]
		others--
	}
	l.tagged = others > 1
}

// enum reports whether values are only their tag.
func (l *layout) enum() bool { return len(l.slots) == 0 }

// Counted reports whether a value of t can hold a signal or a channel; if not, it is plain data.
func (g *Generator) Counted(t *core.Type) bool { return g.layout(t).counted }
