package wire

import (
	"bytes"
	"math"
	"strconv"
)

func isDigit(c byte) bool      { return c-'0' <= 9 }
func startsNumber(c byte) bool { return c == '-' || isDigit(c) }

// safeDigits is the most digits that cannot overflow an int64.
const safeDigits = 18

// Int reads an Int. A number in any notation will do if it is exactly a whole one, such as 5.0 or 1e3.
func (r *Reader) Int() int64 { return r.integer("an Int") }

// Nat reads a Nat.
func (r *Reader) Nat() int64 {
	start := r.Offset()
	n := r.integer("a Nat")
	if n < 0 {
		r.Expected(start, "a Nat, which is not negative")
		return 0
	}
	return n
}

func (r *Reader) integer(want string) int64 {
	start := r.Offset()
	data, i, sign := r.data, start, int64(1)
	if i < len(data) && data[i] == '-' {
		i, sign = i+1, -1
	}
	first, n := i, int64(0)
	for ; i < len(data) && isDigit(data[i]); i++ {
		n = n*10 + int64(data[i]-'0')
	}
	if digits := i - first; digits == 1 || digits > 1 && digits <= safeDigits && data[first] != '0' {
		if i == len(data) || data[i] != '.' && data[i]|0x20 != 'e' {
			r.pos = i
			return sign * n
		}
	}
	if r.notFinite() != 0 || !startsNumber(r.Peek()) {
		r.Expected(start, want)
		return 0
	}
	text := r.number()
	if r.Failed() {
		return 0
	}
	n, problem := exactInteger(text)
	if problem != "" {
		r.Expected(start, want+problem)
	}
	return n
}

// exactInteger converts a valid JSON number without rounding it. The problem completes the phrase "expected an Int".
func exactInteger(text []byte) (n int64, problem string) {
	const tooLarge = ", which fits in 64 bits"
	exponent := int64(0)
	if e := bytes.IndexAny(text, "eE"); e >= 0 {
		exponent, _ = strconv.ParseInt(string(text[e+1:]), 10, 40) // out of range, it gives the nearest value in range
		text = text[:e]
	}
	var space [24]byte
	spelt := space[:0]
	text, negative := bytes.CutPrefix(text, []byte("-"))
	if negative {
		spelt = append(spelt, '-')
	}
	digits, fraction, _ := bytes.Cut(text, []byte("."))
	if len(fraction) > 0 {
		digits = append(bytes.Clone(digits), fraction...)
	}
	significant := bytes.TrimRight(digits, "0")
	exponent += int64(len(digits) - len(significant) - len(fraction))
	significant = bytes.TrimLeft(significant, "0")
	switch {
	case len(significant) == 0:
		return 0, ""
	case exponent < 0:
		return 0, ", which is a whole number"
	case int64(len(significant))+exponent > safeDigits+1:
		return 0, tooLarge
	}
	spelt = append(spelt, significant...)
	for range exponent {
		spelt = append(spelt, '0')
	}
	n, err := strconv.ParseInt(string(spelt), 10, 64)
	if err != nil {
		return 0, tooLarge
	}
	return n, ""
}

// Float reads a number, or one of the strings "NaN", "Infinity" and "-Infinity", which Python writes without quotes.
func (r *Reader) Float() float64 {
	start := r.Offset()
	if x, ok := r.shortFloat(); ok {
		return x
	}
	if x := r.notFinite(); x != 0 {
		return x
	}
	if c := r.Peek(); startsNumber(c) {
		x, err := strconv.ParseFloat(string(r.number()), 64)
		if err != nil {
			r.Expected(start, "a Float, which is at most about 1.8e308")
			return 0
		}
		return x
	} else if c == '"' {
		switch string(r.quoted()) {
		case "NaN":
			return math.NaN()
		case "Infinity":
			return math.Inf(1)
		case "-Infinity":
			return math.Inf(-1)
		}
	}
	r.Expected(start, "a Float")
	return 0
}

// exactDigits is the most digits that always fit a float64 exactly.
const exactDigits = 15

var powersOfTen = [exactDigits]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14}

// shortFloat reads a number of few digits and no exponent, as nearly all are. Both sides of its division are exact, so the
// result is correctly rounded.
func (r *Reader) shortFloat() (float64, bool) {
	data, i, sign := r.data, r.pos, 1.0
	if i < len(data) && data[i] == '-' {
		i, sign = i+1, -1
	}
	first, n := i, int64(0)
	for ; i < len(data) && isDigit(data[i]); i++ {
		n = n*10 + int64(data[i]-'0')
	}
	whole, places := i-first, 0
	if i+1 < len(data) && data[i] == '.' && isDigit(data[i+1]) {
		for i++; i < len(data) && isDigit(data[i]); i, places = i+1, places+1 {
			n = n*10 + int64(data[i]-'0')
		}
	}
	if whole == 0 || whole+places > exactDigits || whole > 1 && data[first] == '0' || i < len(data) && (data[i] == '.' || data[i]|0x20 == 'e') {
		return 0, false
	}
	r.pos = i
	return sign * float64(n) / powersOfTen[places], true
}

// notFinite reads NaN, Infinity or -Infinity if that comes next, and otherwise gives 0.
func (r *Reader) notFinite() float64 {
	switch {
	case isDigit(r.Peek()):
	case r.acceptWord("NaN"):
		return math.NaN()
	case r.acceptWord("Infinity"):
		return math.Inf(1)
	case r.acceptWord("-Infinity"):
		return math.Inf(-1)
	}
	return 0
}

// number reads a number and gives its text.
func (r *Reader) number() []byte {
	start := r.pos
	r.acceptEither('-', '-')
	if !r.acceptEither('0', '0') {
		r.digits()
	} else if r.pos < len(r.data) && isDigit(r.data[r.pos]) {
		r.stop(fault{kind: badSyntax, at: r.pos - 1, text: "a number starts with a needless 0"})
	}
	if r.acceptEither('.', '.') {
		r.digits()
	}
	if r.acceptEither('e', 'E') {
		r.acceptEither('+', '-')
		r.digits()
	}
	return r.data[start:r.pos]
}

func (r *Reader) acceptEither(a, b byte) bool {
	if r.pos == len(r.data) || r.data[r.pos] != a && r.data[r.pos] != b {
		return false
	}
	r.pos++
	return true
}

func (r *Reader) digits() {
	start := r.pos
	for r.pos < len(r.data) && isDigit(r.data[r.pos]) {
		r.pos++
	}
	if r.pos == start {
		r.malformed("a digit")
	}
}
