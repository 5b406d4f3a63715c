package foreign

import (
	"fmt"
	"reflect"
	"strings"
	"unicode/utf8"
)

func note(bad *error, format string, args ...any) {
	if *bad == nil {
		*bad = fmt.Errorf(format, args...)
	}
}

type integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr
}

// Integer converts n, which must fit.
func Integer[To, From integer](bad *error, n From) To {
	to := To(n)
	if From(to) != n || (to < 0) != (n < 0) {
		note(bad, "%d does not fit in %T", n, to)
	}
	return to
}

// Nat checks a Nat.
func Nat(bad *error, n int64) int64 {
	if n < 0 {
		note(bad, "%d is negative, so it is not a Nat", n)
	}
	return n
}

// Char checks a Char.
func Char(bad *error, c rune) rune {
	if !utf8.ValidRune(c) {
		note(bad, "%#x is not a Unicode character", c)
	}
	return c
}

// String checks a String. It reads a short one in pieces that may overlap, since a loop over names of several lengths would
// have its end guessed wrongly.
func String(bad *error, s string) string {
	word := func(s string) uint32 { return uint32(s[3])<<24 | uint32(s[2])<<16 | uint32(s[1])<<8 | uint32(s[0]) }
	var ascii bool
	switch last := len(s) - 4; {
	case len(s) == 0 || len(s) > 16:
	case last < 0:
		ascii = s[0]|s[len(s)/2]|s[len(s)-1] < utf8.RuneSelf
	default:
		ascii = (word(s)|word(s[min(4, last):])|word(s[min(8, last):])|word(s[last:]))&0x80808080 == 0
	}
	if ascii {
		return s
	}
	return anyString(bad, s)
}

func anyString(bad *error, s string) string {
	if !utf8.ValidString(s) {
		note(bad, "the string %.40q is not valid UTF-8", s)
	}
	return s
}

// RepairChar replaces what is not a Unicode character with U+FFFD.
func RepairChar(c rune) rune {
	if !utf8.ValidRune(c) {
		return utf8.RuneError
	}
	return c
}

// RepairString replaces each run of bytes that are not UTF-8 with U+FFFD. It gives a copy, since s may be a piece of
// a much larger string, which a program that kept s would hold.
func RepairString(s string) string {
	return strings.Clone(strings.ToValidUTF8(s, string(utf8.RuneError)))
}

// Length checks that a list fills an array exactly.
func Length(bad *error, list, array int) {
	if list != array {
		note(bad, "a list of length %d does not fit an array of length %d", list, array)
	}
}

// NoConstant notes that v stands for no constructor of the named Rizzo type.
func NoConstant(bad *error, v any, rizzoType string) {
	note(bad, "%#v is not a value of %s", v, rizzoType)
}

// NoVariant notes that the type of v stands for no constructor of the named Rizzo type. It does not make v escape, so
// that sending a variant need not allocate.
func NoVariant(bad *error, v any, rizzoType string) {
	if t := reflect.TypeOf(v); t != nil {
		note(bad, "%v is not a constructor of %s", t, rizzoType)
	} else {
		note(bad, "nil is not a value of %s", rizzoType)
	}
}

// RepeatedKey refuses a Map that has a key twice.
func RepeatedKey(bad *error, key any) { note(bad, "the key %v is given twice", key) }
