package reuse

import (
	"slices"

	"rizzo2go/internal/graph"
	"rizzo2go/internal/ir/core"
)

// maxLeaves bounds the marked values in a wrapper, such as a record. Sharing one visits them all, each time.
const maxLeaves = 64

// chooseTypes marks each recursive type of plain data that a tail holds, and that some function takes apart and builds again.
// It also numbers the groups of types that contain each other.
func chooseTypes(p *core.Program) (own core.Ownership, groupOf map[*core.Type]int) {
	own = core.Ownership{Marked: map[*core.Type]bool{}, Holds: map[*core.Type]bool{}, Queues: map[*core.Type]bool{}}
	rebuilt := map[*core.Type]bool{}
	var all, state []*core.Type
	for _, f := range p.Funcs {
		all = append(all, f.Result)
		for _, param := range f.Params {
			all = append(all, param.Type)
		}
		opened := map[*core.Ctor]bool{}
		f.Body.Walk(func(b *core.Bind) {
			t := b.Var.Type
			all = append(all, t)
			switch b.Op {
			case core.OpField:
				opened[b.Ctor] = true
			case core.OpConstruct:
				rebuilt[t] = rebuilt[t] || opened[b.Ctor]
			case core.OpInsert, core.OpRemove:
				rebuilt[t] = true
			case core.OpGather: // it overwrites the first cell of its last result, which no variable need ever hold
				list := t.Elem().Elem()
				rebuilt[list], state, all = true, append(state, list), append(all, t.Elem())
			case core.OpSlide:
				own.Queues[t], rebuilt[t.Ctors[0].Fields[1]] = true, true
			case core.OpSignal, core.OpSkip:
				for _, field := range b.Shape.Fields() {
					state = append(state, field.Type)
				}
			}
		})
	}
	kept := map[*core.Type]bool{}
	for _, t := range slices.Concat(graph.ComponentsFrom(state, fields)...) {
		kept[t] = true
	}
	groupOf = map[*core.Type]int{}
	leaves, hasCode := map[*core.Type]int{}, map[*core.Type]bool{}
	for i, group := range graph.ComponentsFrom(all, fields) {
		first, n, code, worthwhile := group[0], 0, false, false
		for _, t := range group {
			code, worthwhile = code || t.Kind >= core.Function, worthwhile || kept[t] && rebuilt[t]
			for _, part := range fields(t) {
				n, code = n+leaves[part], code || hasCode[part]
			}
		}
		recursive := len(group) > 1 || slices.Contains(fields(first), first)
		for _, t := range group {
			groupOf[t], hasCode[t] = i, code
			if recursive && worthwhile && !code { // changing a node that holds a signal would upset the counts
				own.Marked[t], own.Holds[t], leaves[t] = true, true, 1
			} else if !recursive && n > 0 && n <= maxLeaves {
				own.Holds[t], leaves[t] = true, n
			}
		}
	}
	return own, groupOf
}

func fields(t *core.Type) []*core.Type {
	if t.Ctors == nil {
		return nil
	}
	return t.Parts()
}
