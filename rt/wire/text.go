package wire

import (
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// Text reads a String.
func (r *Reader) Text() string { return string(r.Bytes()) }

// Bytes reads a String without copying it. The result is valid until the next string is read.
func (r *Reader) Bytes() []byte {
	if r.Peek() != '"' {
		r.Expected(r.pos, "a String")
		return nil
	}
	return r.whole()
}

// whole is quoted for a string that must be Unicode.
func (r *Reader) whole() []byte {
	start := r.pos
	r.halved = false
	text := r.quoted()
	if r.halved {
		r.Fail(start, "a string holds half of a surrogate pair")
	}
	return text
}

// Char reads a string of one code point.
func (r *Reader) Char() rune {
	start := r.Offset()
	if r.Peek() == '"' {
		text := r.whole()
		if c, size := utf8.DecodeRune(text); size > 0 && size == len(text) {
			return c
		}
	}
	r.Expected(start, "a Char, which is a string of one code point")
	return 0
}

// literal holds the bytes that stand for themselves in a string, both ways.
var literal = func() (table [256]bool) {
	for c := ' '; c < utf8.RuneSelf; c++ {
		table[c] = c != '"' && c != '\\'
	}
	return table
}()

// quoted reads the string that starts at the present byte.
func (r *Reader) quoted() []byte {
	data, start, escaped := r.data, r.pos+1, false
	for i := start; ; {
		for i < len(data) && literal[data[i]] {
			i++
		}
		switch {
		case i == len(data):
			r.stop(fault{kind: cutShort})
			return nil
		case data[i] == '"':
			r.pos = i + 1
			if !escaped {
				return data[start:i]
			}
			r.scratch = append(r.scratch, data[start:i]...)
			return r.scratch
		case data[i] == '\\':
			if !escaped {
				r.scratch, escaped = r.scratch[:0], true
			}
			r.pos = i + 1
			r.scratch = utf8.AppendRune(append(r.scratch, data[start:i]...), r.escape())
			i, start = r.pos, r.pos
		case data[i] < ' ':
			r.stop(fault{kind: badSyntax, at: i, text: "a string holds " + describe(data[i:]) + ", which must be escaped"})
			return nil
		case !utf8.FullRune(data[i:]):
			i = len(data)
		default:
			c, size := utf8.DecodeRune(data[i:])
			if c == utf8.RuneError && size == 1 {
				r.stop(fault{kind: badSyntax, at: i, text: "a string holds " + describe(data[i:])})
				return nil
			}
			i += size
		}
	}
}

// The letters that may follow a backslash, and what they stand for.
const (
	escapeLetters = `"\ntrbf/`
	escapeValues  = "\"\\\n\t\r\b\f/"
)

// escape reads what follows a backslash.
func (r *Reader) escape() rune {
	if !r.acceptEither('u', 'u') {
		if r.pos < len(r.data) {
			if i := strings.IndexByte(escapeLetters, r.data[r.pos]); i >= 0 {
				r.pos++
				return rune(escapeValues[i])
			}
		}
		r.malformed(`an escape such as \n or \\`)
		return 0
	}
	c := r.codeUnit()
	if !utf16.IsSurrogate(c) {
		return c
	}
	after := r.pos
	if r.acceptEither('\\', '\\') && r.acceptEither('u', 'u') {
		if c = utf16.DecodeRune(c, r.codeUnit()); c != utf8.RuneError || r.Failed() {
			return c
		}
	}
	r.pos, r.halved = after, true
	return utf8.RuneError
}

func (r *Reader) codeUnit() (c rune) {
	for range 4 {
		digit, err := strconv.ParseUint(string(r.data[r.pos:min(r.pos+1, len(r.data))]), 16, 8)
		if err != nil {
			r.malformed("a hexadecimal digit")
			return 0
		}
		c = c<<4 | rune(digit)
		r.pos++
	}
	return c
}
