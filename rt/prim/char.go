package prim

import (
	"unicode"
	"unicode/utf8"
)

// CharToCode gives a character's code point.
func CharToCode(c rune) int64 { return int64(c) }

// CharFromCode gives the character with a code point, if that is a scalar value.
func CharFromCode(code int64) (rune, bool) {
	if code > unicode.MaxRune || !utf8.ValidRune(rune(code)) {
		return 0, false
	}
	return rune(code), true
}

// IsLetter reports whether c is in Unicode's category L.
func IsLetter(c rune) bool { return unicode.IsLetter(c) }

// IsUpper reports whether c is in Unicode's category Lu.
func IsUpper(c rune) bool { return unicode.IsUpper(c) }

// IsLower reports whether c is in Unicode's category Ll.
func IsLower(c rune) bool { return unicode.IsLower(c) }

// IsSpace reports whether c has Unicode's White_Space property.
func IsSpace(c rune) bool { return unicode.IsSpace(c) }

// ToUpper applies Unicode's simple upper-case mapping.
func ToUpper(c rune) rune { return unicode.ToUpper(c) }

// ToLower applies Unicode's simple lower-case mapping.
func ToLower(c rune) rune { return unicode.ToLower(c) }
