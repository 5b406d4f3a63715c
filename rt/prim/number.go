package prim

import (
	"math"
	"math/bits"
)

// ToFloat gives the nearest Float.
func ToFloat[N int64 | float64](n N) float64 { return float64(n) }

// ToInt drops a fraction, stops at the ends of the range, and gives 0 for NaN. Go leaves the last two to the processor.
func ToInt[N int64 | float64](n N) int64 {
	switch {
	case n >= math.MaxInt64:
		return math.MaxInt64
	case n <= math.MinInt64:
		return math.MinInt64
	case math.IsNaN(float64(n)):
		return 0
	}
	return int64(n)
}

// ToNat is ToInt, with 0 for a negative result.
func ToNat[N int64 | float64](n N) int64 { return max(ToInt(n), 0) }

// Mix is the output function of SplitMix64, a bijection in which each bit of state affects every bit of the result.
func Mix(state int64) int64 {
	z := uint64(state)
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return int64(z ^ z>>31)
}

// Scale reads random as an unsigned fraction of 2^64, and gives the integer that far along the range from low to high,
// both included. An empty range gives low.
func Scale(low, high, random int64) int64 {
	if high < low {
		return low
	}
	// The width is high-low+1, which may not fit, so its last 1 is added to the product separately.
	whole, fraction := bits.Mul64(uint64(high-low), uint64(random))
	_, carry := bits.Add64(fraction, uint64(random), 0)
	return low + int64(whole+carry)
}

// Sqrt is math.Sqrt.
func Sqrt(x float64) float64 { return math.Sqrt(x) }

// Exp is math.Exp.
func Exp(x float64) float64 { return math.Exp(x) }

// Sin is math.Sin.
func Sin(x float64) float64 { return math.Sin(x) }

// Cos is math.Cos.
func Cos(x float64) float64 { return math.Cos(x) }

// Tan is math.Tan.
func Tan(x float64) float64 { return math.Tan(x) }

// Asin is math.Asin.
func Asin(x float64) float64 { return math.Asin(x) }

// Acos is math.Acos.
func Acos(x float64) float64 { return math.Acos(x) }

// Atan is math.Atan.
func Atan(x float64) float64 { return math.Atan(x) }

// Hypot is math.Hypot.
func Hypot(x, y float64) float64 { return math.Hypot(x, y) }

// Atan2 is math.Atan2.
func Atan2(y, x float64) float64 { return math.Atan2(y, x) }
