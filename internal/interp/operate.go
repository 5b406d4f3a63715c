package interp

import (
	"math"
	"math/bits"

	"rizzo2go/internal/ir/typed"
)

// operate applies an operator on plain data.
func (m *Machine) operate(op typed.Op, args []value) value {
	switch op {
	case typed.OpEq:
		return m.boolean(m.compare(args[0], args[1]) == same)
	case typed.OpNe:
		return m.boolean(m.compare(args[0], args[1]) != same)
	case typed.OpLt:
		return m.boolean(m.compare(args[0], args[1]) == less)
	case typed.OpLe:
		return m.boolean(m.compare(args[0], args[1])&(less|same) != 0)
	case typed.OpGt:
		return m.boolean(m.compare(args[0], args[1]) == greater)
	case typed.OpGe:
		return m.boolean(m.compare(args[0], args[1])&(greater|same) != 0)
	case typed.OpAppend:
		if s, ok := args[0].(string); ok {
			m.spend(len(s) + len(args[1].(string)))
			return s + args[1].(string)
		}
		items := elements(args[0])
		m.spend(len(items))
		return m.prepend(items, args[1])
	}
	last := args[len(args)-1] // negation has only this one
	switch a := args[0].(type) {
	case int64:
		return intOperate(op, a, last.(int64))
	case nat:
		return natOperate(op, a, last.(nat))
	}
	return floatOperate(op, args[0].(float64), last.(float64))
}

func intOperate(op typed.Op, a, b int64) int64 {
	switch op {
	case typed.OpAdd:
		return a + b
	case typed.OpSub:
		return a - b
	case typed.OpMul:
		return a * b
	case typed.OpDiv:
		if b == 0 {
			return 0
		}
		return a / b
	case typed.OpRem:
		if b == 0 {
			return a
		}
		return a % b
	}
	return -a
}

func natOperate(op typed.Op, a, b nat) nat {
	switch op {
	case typed.OpAdd:
		return nat(min(uint64(a)+uint64(b), math.MaxInt64))
	case typed.OpMul:
		high, low := bits.Mul64(uint64(a), uint64(b))
		if high != 0 {
			return math.MaxInt64
		}
		return nat(min(low, math.MaxInt64))
	}
	return nat(max(0, intOperate(op, int64(a), int64(b))))
}

func floatOperate(op typed.Op, a, b float64) float64 {
	switch op {
	case typed.OpAdd:
		return a + b
	case typed.OpSub:
		return a - b
	case typed.OpMul:
		return a * b
	case typed.OpDiv:
		return a / b
	case typed.OpRem:
		return math.Mod(a, b)
	}
	return -a
}

// An ordering is the outcome of a comparison.
type ordering uint8

const (
	less ordering = 1 << iota
	same
	greater
	unordered // a NaN decided it
)

// compare is the order of the operators, in which floats follow IEEE 754.
func (m *Machine) compare(a, b value) ordering { return m.compareBy(order[float64], a, b) }

// totalOrder is the order of floats as keys: every NaN is the same, and is below all numbers.
func totalOrder(a, b float64) ordering {
	switch {
	case math.IsNaN(a) && math.IsNaN(b):
		return same
	case math.IsNaN(a):
		return less
	case math.IsNaN(b):
		return greater
	}
	return order(a, b)
}

// compareBy finds the first pair of parts that are not equal, left to right.
func (m *Machine) compareBy(floats func(a, b float64) ordering, a, b value) ordering {
	todo := [][2]value{{a, b}}
	for len(todo) > 0 {
		a, b := todo[len(todo)-1][0], todo[len(todo)-1][1]
		todo = todo[:len(todo)-1]
		m.spend(1)
		result := same
		switch a := a.(type) {
		case int64:
			result = order(a, b.(int64))
		case nat:
			result = order(a, b.(nat))
		case float64:
			result = floats(a, b.(float64))
		case rune:
			result = order(a, b.(rune))
		case string: // UTF-8 sorts by code point
			result = order(a, b.(string))
		case *compound:
			b := b.(*compound)
			if a.ctor != b.ctor {
				return order(a.ctor.Index, b.ctor.Index)
			}
			for i := len(a.fields) - 1; i >= 0; i-- {
				todo = append(todo, [2]value{a.fields[i], b.fields[i]})
			}
		}
		if result != same {
			return result
		}
	}
	return same
}

func order[T int | int64 | nat | float64 | rune | string](a, b T) ordering {
	switch {
	case a < b:
		return less
	case a > b:
		return greater
	case a == b:
		return same
	}
	return unordered
}
