package reuse

import (
	"slices"

	"rizzo2go/internal/ir/core"
)

// A role is what an operation does with an operand.
type role uint8

const (
	opened role = iota // it reads the outermost node
	borrowed
	frozen // it keeps the value where only a shared one may be
	taken
)

type operand struct {
	v    *core.Var
	path *path
	role role
}

// operands gives those of b that may hold owned nodes.
func (fn *function) operands(b *core.Bind) (operands []operand) {
	_, found := b.MapOperands()
	for i, arg := range b.Args {
		isPart := arg == found || b.Op == core.OpSignal && i == 0 && fn.headIsInTail(b) // of another operand
		if p := fn.paths[arg]; p != nil && !isPart {
			operands = append(operands, operand{arg, p, fn.roleOf(b, i)})
		}
	}
	return operands
}

func (fn *function) roleOf(b *core.Bind, i int) role {
	takenIf := func(takes bool, otherwise role) role {
		if takes {
			return taken
		}
		return otherwise
	}
	switch b.Op {
	case core.OpField, core.OpSwitch, core.OpTag:
		return opened
	case core.OpShow, core.OpExtern, core.OpFind, core.OpSeek:
		return borrowed
	case core.OpCall:
		return takenIf(fn.takes[b.Func][i], borrowed)
	case core.OpApply:
		t := b.Args[0].Type
		for range i - 1 {
			t = t.Elem()
		}
		return takenIf(fn.applied[t], borrowed)
	case core.OpRemove:
		return takenIf(i == 1, borrowed)
	case core.OpConstruct, core.OpSlide, core.OpInsert:
		return takenIf(fn.holds(b.Var), frozen)
	case core.OpSignal, core.OpSkip:
		return taken
	}
	return frozen
}

// headIsInTail reports whether the head of the signal that b makes is a part of a field, and goes when that changes.
func (fn *function) headIsInTail(b *core.Bind) bool {
	head := fn.paths[b.Args[0]]
	return !fn.undoes && !fn.exposed[b.Shape] &&
		slices.ContainsFunc(b.Args[1:], func(field *core.Var) bool { return head.within(fn.paths[field]) })
}
