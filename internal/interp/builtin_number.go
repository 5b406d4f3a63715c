package interp

import (
	"math"
	"math/big"
	"regexp"
	"strings"
)

var (
	decimalInt   = regexp.MustCompile(`^[+-]?[0-9]+$`)
	decimalFloat = regexp.MustCompile(`^([+-]?)([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]+))?$`)
)

func parseDecimalInt(text string) (int64, bool) {
	if !decimalInt.MatchString(text) {
		return 0, false
	}
	n, _ := new(big.Int).SetString(text, 10)
	if !n.IsInt64() {
		return 0, false
	}
	return n.Int64(), true
}

func parseDecimalFloat(text string) (float64, bool) {
	parts := decimalFloat.FindStringSubmatch(text)
	if parts == nil || parts[2]+parts[3] == "" {
		return 0, false
	}
	sign, whole, fraction := parts[1], parts[2], parts[3]
	digits, _ := new(big.Int).SetString(whole+fraction, 10)
	exponent, written := new(big.Int).SetString(parts[4], 10)
	if !written {
		exponent = new(big.Int)
	}
	// Past this bound every number but 0 is out of range, so a larger power would only cost time.
	bound := int64(len(text)) + 400
	power := clampBig(exponent, -bound, bound) - int64(len(fraction))
	x, _ := new(big.Rat).Mul(new(big.Rat).SetInt(digits), powerOfTen(power)).Float64()
	if math.IsInf(x, 0) {
		return 0, false
	}
	if sign == "-" {
		x = -x
	}
	return x, true
}

func powerOfTen(power int64) *big.Rat {
	if power < 0 {
		return new(big.Rat).Inv(powerOfTen(-power))
	}
	return new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(power), nil))
}

func clampBig(n *big.Int, low, high int64) int64 {
	switch {
	case n.Cmp(big.NewInt(low)) < 0:
		return low
	case n.Cmp(big.NewInt(high)) > 0:
		return high
	}
	return n.Int64()
}

func fixedDecimals(decimals int64, x float64) string {
	switch {
	case math.IsNaN(x):
		return "NaN"
	case x > math.MaxFloat64:
		return "Infinity"
	case x < -math.MaxFloat64:
		return "-Infinity"
	}
	text := big.NewFloat(math.Abs(x)).Text('f', int(min(decimals, 100)))
	if x < 0 && strings.ContainsAny(text, "123456789") {
		return "-" + text
	}
	return text
}

// numberToFloat takes an int64 or a float64.
func numberToFloat(n any) float64 {
	if x, ok := n.(float64); ok {
		return x
	}
	x, _ := new(big.Float).SetInt64(n.(int64)).Float64()
	return x
}

// numberToInteger takes an int64 or a float64.
func numberToInteger(n any, low int64) int64 {
	x, ok := n.(float64)
	if !ok {
		return max(n.(int64), low)
	}
	if math.IsNaN(x) {
		return 0
	}
	truncated, _ := big.NewFloat(x).Int64()
	return max(truncated, low)
}

func splitMix(state int64) int64 {
	z := uint64(state)
	for _, round := range []struct{ shift, factor uint64 }{{30, 13787848793156543929}, {27, 10723151780598845931}, {31, 1}} {
		z ^= z >> round.shift
		z *= round.factor
	}
	return int64(z)
}

func scaleToRange(low, high, random int64) int64 {
	n := new(big.Int).Sub(big.NewInt(max(low, high)), big.NewInt(low))
	n.Add(n, big.NewInt(1))
	n.Mul(n, new(big.Int).SetUint64(uint64(random)))
	return n.Add(n.Rsh(n, 64), big.NewInt(low)).Int64()
}
