package wire

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// AppendBool appends true or false.
func AppendBool(b []byte, v bool) []byte { return strconv.AppendBool(b, v) }

// AppendInt appends an Int or a Nat.
func AppendInt(b []byte, n int64) []byte { return strconv.AppendInt(b, n, 10) }

// AppendFloat appends the shortest number that reads back as x. It always has a point or an exponent, so that a reader
// which tells integers from floats takes it for a float.
func AppendFloat(b []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return append(b, `"NaN"`...)
	case math.IsInf(x, 1):
		return append(b, `"Infinity"`...)
	case math.IsInf(x, -1):
		return append(b, `"-Infinity"`...)
	case size >= 1e16 || size != 0 && size < 1e-4:
		return strconv.AppendFloat(b, x, 'e', -1, 64)
	case x == math.Trunc(x):
		return append(strconv.AppendFloat(b, x, 'f', -1, 64), ".0"...)
	}
	return strconv.AppendFloat(b, x, 'f', -1, 64)
}

// AppendChar appends a string of one code point.
func AppendChar(b []byte, c rune) []byte { return AppendText(b, string(c)) }

// AppendText appends a String. It escapes all that some reader takes for the end of a line, and replaces invalid UTF-8.
func AppendText(b []byte, s string) []byte {
	const hex = "0123456789abcdef"
	b = append(b, '"')
	start := 0
	for i := 0; i < len(s); {
		if literal[s[i]] {
			i++
			continue
		}
		c, size := utf8.DecodeRuneInString(s[i:])
		if size > 1 && c != '\u0085' && c != '\u2028' && c != '\u2029' {
			i += size
			continue
		}
		b = append(b, s[start:i]...)
		if letter := strings.IndexByte(escapeValues, s[i]); letter >= 0 {
			b = append(b, '\\', escapeLetters[letter])
		} else {
			b = append(b, '\\', 'u', hex[c>>12], hex[c>>8&15], hex[c>>4&15], hex[c&15])
		}
		i += size
		start = i
	}
	return append(append(b, s[start:]...), '"')
}
