package interp

import (
	"math"
	"math/big"
)

// naturalLog scales a subnormal number up first, since Go's may be wrong for those.
func naturalLog(x float64) float64 {
	if x >= 0x1p-1022 {
		return math.Log(x)
	}
	return math.Log(math.Ldexp(x, 64)) - 64*math.Ln2
}

// logarithm takes Go's, and mends it where it is close to a whole number k.
func logarithm(base, x float64) float64 {
	y := naturalLog(x) / naturalLog(base)
	switch base {
	case 2:
		y = math.Log2(x)
	case 10:
		y = naturalLog(x) * math.Log10E
	case 0, math.Inf(1):
		return y
	}
	if math.IsNaN(y) || math.IsInf(y, 0) {
		return y
	}
	k, subnormal := math.Round(y), x < 0x1p-1022
	if math.Abs(float64(y)-k) >= 1e-9 && !subnormal {
		return y
	}
	power := math.Pow(base, k)
	exact := base == 2 || math.Mod(base, 1) == 0 && k >= 0 && power < 1<<53
	if base == 10 {
		power, exact = powerOfTen(int64(k)).Float64()
	}
	if x == power {
		return k
	}
	if subnormal || power == 0 || math.IsInf(power, 0) {
		return y
	}
	y = k + math.Log1p((x-power)/power)/naturalLog(base)
	switch {
	case y != k || !exact:
		return y
	case x < power == (base > 1):
		return math.Nextafter(k, math.Inf(-1))
	}
	return math.Nextafter(k, math.Inf(1))
}

// raise takes Go's power, of the exact root of x that makes the exponent whole if there is one.
func raise(x, y float64) float64 {
	if !(x > 0x1p-900) || x == 1 || math.IsInf(x, 0) {
		return math.Pow(x, y)
	}
	base, exponent := x, y
	for ; math.Mod(exponent, 1) != 0; exponent *= 2 {
		root := new(big.Rat).SetFloat64(math.Sqrt(base))
		if math.IsInf(exponent, 0) || root.Mul(root, root).Cmp(new(big.Rat).SetFloat64(base)) != 0 {
			return math.Pow(x, y)
		}
		base = math.Sqrt(base)
	}
	return math.Pow(base, exponent)
}
