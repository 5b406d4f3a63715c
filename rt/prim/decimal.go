package prim

import (
	"math"
	"strconv"
	"strings"
)

const (
	maxDecimals   = 100
	maxSafeDigits = 18
)

// ParseInt reads decimal digits after an optional sign.
func ParseInt(text string) (int64, bool) {
	if n, ok := fewDigits(text); ok {
		return n, true
	}
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		return 0, false
	}
	return n, true
}

// fewDigits reads the common case: digits alone, and too few to overflow.
func fewDigits(text string) (n int64, ok bool) {
	for i := range len(text) {
		digit := text[i] - '0'
		if digit > 9 {
			return 0, false
		}
		n = 10*n + int64(digit)
	}
	return n, 0 < len(text) && len(text) <= maxSafeDigits
}

// ParseFloat reads a finite decimal number.
func ParseFloat(text string) (float64, bool) {
	// strconv also takes hexadecimal, underscores, NaN and Inf.
	for i := range len(text) {
		if b := text[i]; b-'0' > 9 && b != '.' && b != '-' && b != '+' && b != 'e' && b != 'E' {
			return 0, false
		}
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
