package prim

import (
	"math"
	"strconv"
	"strings"
)

const maxDecimals = 100

// ParseInt reads decimal digits after an optional sign.
func ParseInt(text string) (int64, bool) {
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		return 0, false
	}
	return n, true
}

// ParseFloat reads a finite decimal number.
func ParseFloat(text string) (float64, bool) {
	// strconv also takes hexadecimal, underscores, NaN and Inf.
	if strings.TrimLeft(text, "0123456789+-.eE") != "" {
		return 0, false
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return 0, false
	}
	return x, true
}

// Fixed writes x with a number of decimals, at most 100. A result of zero has no sign.
func Fixed(decimals int64, x float64) string {
	switch {
	case math.IsInf(x, 1):
		return "Infinity"
	case math.IsInf(x, -1):
		return "-Infinity"
	}
	text := strconv.FormatFloat(x, 'f', int(min(decimals, maxDecimals)), 64)
	if strings.TrimLeft(text, "-0.") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return text
}
