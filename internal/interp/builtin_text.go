package interp

import (
	"slices"
	"unicode"
)

func charFromCode(code int64) (rune, bool) {
	if code < 0xD800 || 0xDFFF < code && code <= 0x10FFFF {
		return rune(code), true
	}
	return 0, false
}

func isWhiteSpace(c rune) bool { return unicode.Is(unicode.White_Space, c) }

func skipWhiteSpace(chars []rune) []rune {
	for len(chars) > 0 && isWhiteSpace(chars[0]) {
		chars = chars[1:]
	}
	return chars
}

func backwards(text string) []rune {
	chars := []rune(text)
	slices.Reverse(chars)
	return chars
}

func startsWithChars(prefix, chars []rune) bool {
	return len(prefix) <= len(chars) && slices.Equal(prefix, chars[:len(prefix)])
}

func sliceText(start, end int64, text string) string {
	chars := []rune(text)
	end = min(end, int64(len(chars)))
	return string(chars[min(start, end):end])
}

func indexInText(part, text string) (int64, bool) {
	wanted, chars := []rune(part), []rune(text)
	for i := range len(chars) + 1 {
		if startsWithChars(wanted, chars[i:]) {
			return int64(i), true
		}
	}
	return 0, false
}

func splitText(separator, text string) (parts []string) {
	gap, chars := []rune(separator), []rune(text)
	if len(gap) == 0 {
		for _, c := range chars {
			parts = append(parts, string(c))
		}
		return parts
	}
	start := 0
	for i := range chars {
		if i >= start && startsWithChars(gap, chars[i:]) {
			parts = append(parts, string(chars[start:i]))
			start = i + len(gap)
		}
	}
	return append(parts, string(chars[start:]))
}

func joinTexts(separator string, parts []string) string {
	var text []byte
	for i, part := range parts {
		if i > 0 {
			text = append(text, separator...)
		}
		text = append(text, part...)
	}
	return string(text)
}

func wordsOfText(text string) (words []string) {
	for chars := skipWhiteSpace([]rune(text)); len(chars) > 0; {
		end := slices.IndexFunc(chars, isWhiteSpace)
		if end < 0 {
			end = len(chars)
		}
		words = append(words, string(chars[:end]))
		chars = skipWhiteSpace(chars[end:])
	}
	return words
}
