package prim

import (
	"math"
	"strconv"
)

// Package math can be out by a unit in the last place, and not alike on all processors. At a whole number that changes
// what floor gives, so these functions work such results out again.

// nearWhole is far more than math's error, and far less than would make a logarithm's correction inexact.
const nearWhole = 1e-9

// smallestNormal is the least float that has full precision.
const smallestNormal = 0x1p-1022

// Log is the natural logarithm. On amd64, math.Log is wrong below smallestNormal.
func Log(x float64) float64 {
	if x < smallestNormal {
		return math.Log(x*0x1p64) - 64*math.Ln2
	}
	return math.Log(x)
}

// Log2 is the logarithm to base 2.
func Log2(x float64) float64 { return LogBase(2, x) }

// Log10 is the logarithm to base 10.
func Log10(x float64) float64 { return LogBase(10, x) }

// LogBase is whole at the powers of the base. Beside a power that a float holds exactly, it is on the right side.
func LogBase(base, x float64) float64 {
	var y float64
	switch base {
	case 2:
		y = math.Log2(x)
	case 10:
		y = Log(x) * (1 / math.Ln10)
	default:
		y = Log(x) / Log(base)
	}
	k := math.Round(y)
	if base == 0 || math.IsInf(base, 0) || math.IsInf(y, 0) || math.IsNaN(y) || math.Abs(float64(y)-k) >= nearWhole && x >= smallestNormal {
		return y
	}
	power, exact := wholePower(base, k)
	switch {
	case x == power:
		return k
	case x < smallestNormal || power == 0 || math.IsInf(power, 0):
		return y
	}
	offset := math.Log1p((x-power)/power) / Log(base)
	if y = k + offset; y == k && exact {
		return math.Nextafter(k, math.Copysign(math.Inf(1), offset))
	}
	return y
}

// wholePower gives base to the power k, and whether that is known to be exact.
func wholePower(base, k float64) (power float64, exact bool) {
	if base == 10 {
		power, _ = strconv.ParseFloat("1e"+strconv.Itoa(int(k)), 64) // math.Pow10 may not give the nearest float
		return power, 0 <= k && k <= 22
	}
	power = math.Pow(base, k)
	return power, base == 2 || base == math.Trunc(base) && k >= 0 && power < 1<<53
}

// Pow is math.Pow, after it has taken the square roots that the exponent asks for, if they are all exact.
func Pow(x, y float64) float64 {
	const leastChecked = 0x1p-900 // far enough above the smallest float that a root's error cannot round to 0
	for base, exponent := x, y; base > leastChecked && base != 1; {
		if exponent == math.Trunc(exponent) {
			return math.Pow(base, exponent)
		}
		root := math.Sqrt(base)
		if math.FMA(root, root, -base) != 0 {
			break
		}
		base, exponent = root, 2*exponent
	}
	return math.Pow(x, y)
}
