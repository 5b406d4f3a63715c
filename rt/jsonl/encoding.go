package jsonl

import (
	"bytes"
	"unicode/utf16"
	"unicode/utf8"
)

// A decoder turns a stream in any Unicode encoding into UTF-8, piece by piece. It keeps a byte-order mark. In JSON, it
// also turns CRLF and CR into LF.
type decoder struct {
	plainText bool
	encoding
	held    []byte // the start of a character, or of a stream whose encoding is not known yet
	afterCR bool
}

type encoding struct {
	width     int // of a code unit in bytes; 0 until it is known
	bigEndian bool
}

// signatures are the ways in which a stream can start, in order of precedence. Where there is no byte-order mark, the
// zero bytes around the opening brace of an event tell.
var signatures = []struct {
	prefix string
	encoding
}{
	{"\xff\xfe\x00\x00", encoding{4, false}},
	{"\x00\x00\xfe\xff", encoding{4, true}},
	{"\xff\xfe", encoding{2, false}},
	{"\xfe\xff", encoding{2, true}},
	{"{\x00", encoding{2, false}},
	{"\x00{", encoding{2, true}},
}

// detect gives the zero encoding if it must see more.
func detect(start []byte, last bool) encoding {
	for _, s := range signatures {
		if bytes.HasPrefix(start, []byte(s.prefix)) {
			return s.encoding
		}
		if !last && bytes.HasPrefix([]byte(s.prefix), start) {
			return encoding{}
		}
	}
	return encoding{width: 1}
}

// decode writes the next piece of the stream into the empty slice out.
func (d *decoder) decode(out, piece []byte, last bool) []byte {
	if d.width == 1 {
		out = append(out, piece...)
	} else {
		d.held = append(d.held, piece...)
		if d.width == 0 {
			d.encoding = detect(d.held, last)
		}
		switch d.width {
		case 0:
		case 1:
			out, d.held = append(out, d.held...), nil
		default:
			out = d.widen(out)
		}
	}
	if d.plainText {
		return out
	}
	return d.unifyLineEnds(out)
}

// invalid stands for a code unit that is no character. It is not UTF-8, so the line that holds it is refused.
const invalid = 0xff

// widen decodes the whole characters that are held.
func (d *decoder) widen(out []byte) []byte {
	rest := d.held
	for len(rest) >= d.width {
		c, size := d.unit(rest), d.width
		if d.width == 2 && c >= 0xd800 && c < 0xdc00 {
			if len(rest) < 4 {
				break
			}
			if pair := utf16.DecodeRune(c, d.unit(rest[2:])); pair != utf8.RuneError {
				c, size = pair, 4
			}
		}
		if rest = rest[size:]; utf8.ValidRune(c) {
			out = utf8.AppendRune(out, c)
		} else {
			out = append(out, invalid)
		}
	}
	d.held = append(d.held[:0], rest...)
	return out
}

func (e encoding) unit(b []byte) (c rune) {
	for i := range e.width {
		if !e.bigEndian {
			i = e.width - 1 - i
		}
		c = c<<8 | rune(b[i])
	}
	return c
}

func (d *decoder) unifyLineEnds(text []byte) []byte {
	if !d.afterCR && bytes.IndexByte(text, '\r') < 0 {
		return text
	}
	out := text[:0]
	for _, c := range text {
		switch {
		case c == '\r':
			out = append(out, '\n')
		case c != '\n' || !d.afterCR:
			out = append(out, c)
		}
		d.afterCR = c == '\r'
	}
	return out
}
