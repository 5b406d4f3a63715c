package rt

import (
	"bytes"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// The functions here append a scalar in Rizzo's source syntax, for show. Where nested is set, the value is the argument
// of a constructor, and is bracketed if it starts with a minus sign.

// ShowInt appends an Int or a Nat.
func ShowInt(b []byte, n int64, nested bool) []byte {
	if nested && n < 0 {
		return append(strconv.AppendInt(append(b, '('), n, 10), ')')
	}
	return strconv.AppendInt(b, n, 10)
}

// ShowFloat appends a Float.
func ShowFloat(b []byte, x float64, nested bool) []byte {
	switch {
	case math.IsNaN(x):
		return append(b, "NaN"...)
	case nested && math.Signbit(x):
		return append(ShowFloat(append(b, '('), x, false), ')')
	case math.IsInf(x, 1):
		return append(b, "Infinity"...)
	case math.IsInf(x, -1):
		return append(b, "-Infinity"...)
	}
	start := len(b)
	if b = strconv.AppendFloat(b, x, 'g', -1, 64); !bytes.ContainsAny(b[start:], ".e") {
		b = append(b, ".0"...)
	}
	return b
}

// ShowChar appends a Char.
func ShowChar(b []byte, c rune) []byte {
	return append(appendEscaped(append(b, '\''), c, '\''), '\'')
}

// ShowString appends a String.
func ShowString(b []byte, s string) []byte {
	b = append(b, '"')
	for _, c := range s {
		b = appendEscaped(b, c, '"')
	}
	return append(b, '"')
}

func appendEscaped(b []byte, c rune, quote byte) []byte {
	switch c {
	case '\n':
		return append(b, `\n`...)
	case '\t':
		return append(b, `\t`...)
	case '\r':
		return append(b, `\r`...)
	case '\\', rune(quote):
		return append(b, '\\', byte(c))
	}
	if unicode.IsPrint(c) {
		return utf8.AppendRune(b, c)
	}
	return append(b, `\u{`+strings.ToUpper(strconv.FormatInt(int64(c), 16))+"}"...)
}
