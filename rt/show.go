package rt

import (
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
	text := strconv.FormatFloat(x, 'g', -1, 64)
	switch {
	case math.IsInf(x, 1):
		text = "Infinity"
	case math.IsInf(x, -1):
		text = "-Infinity"
	case !math.IsNaN(x) && !strings.ContainsAny(text, ".e"):
		text += ".0"
	}
	if nested && text[0] == '-' {
		text = "(" + text + ")"
	}
	return append(b, text...)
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
