package front

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"rizzo2go/internal/diag"
)

// A wideEncoding spends two or four bytes on an ASCII character.
type wideEncoding struct {
	name  string
	mark  string
	codec encoding.Encoding
}

var (
	utf16LE = wideEncoding{"UTF-16", "\xff\xfe", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)}
	utf16BE = wideEncoding{"UTF-16", "\xfe\xff", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)}
	utf32LE = wideEncoding{"UTF-32", "\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)}
	utf32BE = wideEncoding{"UTF-32", "\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)}

	lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")
)

// decode gives the text of src, which may be UTF-8, UTF-16 or UTF-32 with any line ends. Where src is not such text it
// also gives the reason, and the text is what could be made of it.
func decode(name string, src []byte) (*diag.File, *diag.Diagnostic) {
	if len(src) > MaxFileSize {
		file := diag.NewFile(name, "")
		return file, &diag.Diagnostic{
			Span:    diag.Span{File: file},
			Message: fmt.Sprintf("the file is larger than the limit of %d MiB", MaxFileSize>>20),
			Hint:    "split it into modules",
		}
	}
	var fault *diag.Diagnostic
	var before []byte // the text up to the fault
	if wide, ok := sniff(src); ok {
		// The decoder replaces what it cannot read, so damage shows only on the way back.
		text, _ := wide.codec.NewDecoder().Bytes(src)
		if back, _ := wide.codec.NewEncoder().Bytes(text); !bytes.Equal(back, src) {
			before, _, _ = bytes.Cut(text, []byte("\uFFFD"))
			fault = &diag.Diagnostic{
				Message: "the file starts as " + wide.name + ", but is damaged or cut off here",
				Hint:    "save it again as UTF-8",
			}
		}
		src = text
	} else if at := invalidUTF8(src); at >= 0 {
		before = src[:at]
		fault = &diag.Diagnostic{
			Message: fmt.Sprintf("the file is not valid UTF-8: byte 0x%02X cannot stand here", src[at]),
			Hint:    "it may be in an older encoding such as Latin-1 or Windows-1252; save it as UTF-8",
		}
		src = bytes.ToValidUTF8(src, []byte("\uFFFD"))
	}
	if at := bytes.IndexByte(src, 0); at >= 0 {
		before = src[:at]
		fault = &diag.Diagnostic{Message: "the file holds a NUL byte, so it is not Rizzo source text"}
	}
	file := diag.NewFile(name, normalise(src))
	if fault != nil {
		at := len(normalise(before))
		_, size := utf8.DecodeRuneInString(file.Text[at:])
		fault.Span = diag.Span{File: file, Start: at, End: at + size}
	}
	return file, fault
}

func normalise(text []byte) string {
	return lineEnds.Replace(strings.TrimPrefix(string(text), "\uFEFF"))
}

// sniff recognises a wide encoding by its byte-order mark, or UTF-16 by the zero half of its ASCII characters.
func sniff(src []byte) (wideEncoding, bool) {
	for _, wide := range []wideEncoding{utf32LE, utf32BE, utf16LE, utf16BE} {
		if bytes.HasPrefix(src, []byte(wide.mark)) {
			return wide, true
		}
	}
	var zeros [2]int
	for i, b := range src {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1] > len(src)/8 && zeros[1] > 8*zeros[0]:
		return utf16LE, true
	case zeros[0] > len(src)/8 && zeros[0] > 8*zeros[1]:
		return utf16BE, true
	}
	return wideEncoding{}, false
}

// invalidUTF8 gives the offset of the first byte that is not UTF-8, or -1.
func invalidUTF8(src []byte) int {
	for at := 0; at < len(src); {
		r, size := utf8.DecodeRune(src[at:])
		if r == utf8.RuneError && size == 1 {
			return at
		}
		at += size
	}
	return -1
}
