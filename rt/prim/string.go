package prim

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// StringLength counts the characters of text.
func StringLength(text string) int64 { return int64(utf8.RuneCountInString(text)) }

// StringToList gives the characters of text.
func StringToList(text string) []rune { return []rune(text) }

// StringFromList gives the text of chars.
func StringFromList(chars []rune) string { return string(chars) }

// Slice gives the characters of text from position start up to position end.
func Slice(start, end int64, text string) string {
	rest := text[offset(text, start):]
	return piece(text, rest[:offset(rest, end-start)])
}

// offset gives the byte at which a character starts: 0 before the first, and the length past the last.
func offset(text string, position int64) int {
	if position >= int64(len(text)) {
		return len(text)
	}
	for i := range text {
		if position <= 0 {
			return i
		}
		position--
	}
	return len(text)
}

// IndexOf gives the position, in characters, of the first occurrence of part in text.
func IndexOf(part, text string) (int64, bool) {
	i := strings.Index(text, part)
	if i < 0 {
		return 0, false
	}
	return StringLength(text[:i]), true
}

// StartsWith reports whether text starts with prefix.
func StartsWith(prefix, text string) bool { return strings.HasPrefix(text, prefix) }

// EndsWith reports whether text ends with suffix.
func EndsWith(suffix, text string) bool { return strings.HasSuffix(text, suffix) }

// Split cuts text at each separator, or into characters if that is empty.
func Split(separator, text string) []string { return pieces(text, strings.Split(text, separator)) }

// SplitInto is Split, which uses the capacity of buffer if that is enough.
func SplitInto(buffer []string, separator, text string) []string {
	if separator == "" || !Short(text) {
		return Split(separator, text)
	}
	parts := buffer[:0]
	for {
		i := strings.Index(text, separator)
		if i < 0 {
			return append(parts, text)
		}
		parts, text = append(parts, text[:i]), text[i+len(separator):]
	}
}

// Join puts separator between parts.
func Join(separator string, parts []string) string { return strings.Join(parts, separator) }

// Words gives the runs of text between white space.
func Words(text string) []string { return pieces(text, strings.Fields(text)) }

// WordsInto is Words, which uses the capacity of buffer if that is enough.
func WordsInto(buffer []string, text string) []string {
	words, start := buffer[:0], 0
	for i := range len(text) {
		switch b := text[i]; {
		case b-'!' < utf8.RuneSelf-'!':
		case b >= utf8.RuneSelf:
			return Words(text)
		case b == ' ' || '\t' <= b && b <= '\r':
			if start < i {
				words = append(words, text[start:i])
			}
			start = i + 1
		}
	}
	if start < len(text) {
		words = append(words, text[start:])
	}
	return pieces(text, words)
}

// TrimStart removes white space from the front of text.
func TrimStart(text string) string { return piece(text, strings.TrimLeftFunc(text, unicode.IsSpace)) }

// TrimEnd removes white space from the end of text.
func TrimEnd(text string) string { return piece(text, strings.TrimRightFunc(text, unicode.IsSpace)) }

// Hash scatters the printed form of a key over the Nats, with FNV-1a and then Mix. The keys 0.0 and -0.0 are equal, so
// it leaves out the sign and the brackets that the sign may bring. Only code from the first release calls it.
func Hash(shown string) int64 {
	h := uint64(0xcbf29ce484222325)
	for i := range len(shown) {
		switch b := shown[i]; {
		case b == '(' || b == ')':
		case b == '-' && strings.HasPrefix(shown[i:], "-0.0"):
		default:
			h = (h ^ uint64(b)) * 0x100000001b3
		}
	}
	return int64(uint64(Mix(int64(h))) >> 1)
}
