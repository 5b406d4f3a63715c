package text

import (
	"bytes"
	"unicode/utf16"
	"unicode/utf8"
)

// ByteOrderMark is what a Decoder makes of one in any encoding.
const ByteOrderMark = "\ufeff"

// A Decoder turns a stream into UTF-8. The zero Decoder tells the Unicode encodings apart by how the stream starts, and
// keeps a byte-order mark.
type Decoder struct {
	encoding
	page []rune // what the bytes from 0x80 stand for, in a legacy code page
	held []byte // the start of a character, or of a stream whose encoding is not known yet
}

type encoding struct {
	width     int // of a code unit in bytes; 0 until it is known
	bigEndian bool
}

// signatures are the ways in which a stream can start, in order of precedence. Where there is no byte-order mark, the
// zero bytes around the first character tell; ? stands for any other byte.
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
	{"?\x00?\x00", encoding{2, false}},
	{"\x00?\x00?", encoding{2, true}},
}

// detect gives the zero encoding if it must see more.
func detect(start []byte, last bool) encoding {
	for _, s := range signatures {
		same := 0
		for same < min(len(start), len(s.prefix)) && (start[same] == s.prefix[same] || s.prefix[same] == '?' && start[same] >= ' ') {
			same++
		}
		if same == len(s.prefix) {
			return s.encoding
		}
		if !last && same == len(start) {
			return encoding{}
		}
	}
	return encoding{width: 1}
}

// Decode appends the next piece of the stream to out.
func (d *Decoder) Decode(out, piece []byte, last bool) []byte {
	if d.width == 1 && d.page == nil {
		return append(out, piece...)
	}
	d.held = append(d.held, piece...)
	if d.width == 0 {
		if !last && len(d.held) < len(ByteOrderMark) && bytes.HasPrefix([]byte(ByteOrderMark), d.held) {
			return out
		}
		if d.encoding = detect(d.held, last); bytes.HasPrefix(d.held, []byte(ByteOrderMark)) {
			d.page = nil // the file knows better than the flag, which may be meant for another
		}
	}
	switch {
	case d.width == 0:
	case d.width > 1:
		if out = d.widen(out); last && len(d.held) > 0 {
			out, d.held = append(out, invalid), nil
		}
	case d.page == nil:
		out, d.held = append(out, d.held...), nil
	default:
		out, d.held = appendPage(out, d.held, d.page), d.held[:0]
	}
	return out
}

// invalid stands for a code unit that is no character. It is not UTF-8, so the line that holds it is refused.
const invalid = 0xff

// widen decodes the whole characters that are held.
func (d *Decoder) widen(out []byte) []byte {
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

// LineEnds turns CRLF and CR into LF. Its zero value is ready to use.
type LineEnds struct{ afterCR bool }

// Unify rewrites the next piece of a stream in place.
func (l *LineEnds) Unify(text []byte) []byte {
	if !l.afterCR && bytes.IndexByte(text, '\r') < 0 {
		return text
	}
	out := text[:0]
	for len(text) > 0 {
		if l.afterCR && text[0] == '\n' {
			text = text[1:]
		}
		var line []byte
		line, text, l.afterCR = bytes.Cut(text, []byte("\r"))
		if out = append(out, line...); l.afterCR {
			out = append(out, '\n')
		}
	}
	return out
}
