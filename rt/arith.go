package rt

import (
	"math"
	"math/bits"
)

// Div is integer division that truncates, with x / 0 = 0.
func Div(x, y int64) int64 {
	if y == 0 {
		return 0
	}
	return x / y
}

// Rem is the remainder with the dividend's sign, with x % 0 = x.
func Rem(x, y int64) int64 {
	if y == 0 {
		return x
	}
	return x % y
}

// AddNat adds, and stops at the largest Nat.
func AddNat(x, y int64) int64 {
	if sum := x + y; sum >= 0 {
		return sum
	}
	return math.MaxInt64
}

// SubNat subtracts, and stops at 0.
func SubNat(x, y int64) int64 { return max(x-y, 0) }

// MulNat multiplies, and stops at the largest Nat.
func MulNat(x, y int64) int64 {
	if high, low := bits.Mul64(uint64(x), uint64(y)); high == 0 && low <= math.MaxInt64 {
		return int64(low)
	}
	return math.MaxInt64
}

// BoolTag gives the index of a Bool's constructor, by which it is ordered.
func BoolTag(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

// Var gives x as a variable. Go folds constants exactly and refuses overflow and division by zero, where Rizzo does
// neither, so generated code passes a literal through Var where it would otherwise form a constant expression.
func Var[T any](x T) T { return x }
