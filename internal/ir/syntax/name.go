package syntax

import (
	"unicode"
	"unicode/utf8"
)

// Extension ends the name of a source file.
const Extension = ".rizzo"

// StartsName reports whether r may be the first character of a name.
func StartsName(r rune) bool { return r == '_' || r != 'λ' && unicode.IsLetter(r) }

// ContinuesName reports whether r may be a later character of a name.
func ContinuesName(r rune) bool {
	return StartsName(r) || r == '\'' || unicode.IsDigit(r) || '₀' <= r && r <= '₉' || unicode.In(r, unicode.Mn, unicode.Mc)
}

// IsUpper reports whether a name starts with a capital letter.
func IsUpper(name string) bool {
	r, _ := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(r) || unicode.IsTitle(r)
}
