package lsp

import (
	"regexp"
	"strings"
	"unicode/utf16"

	"go.lsp.dev/protocol"

	"rizzo2go/internal/diag"
)

// hidden gives the code units that a line has in the editor but not in f: a byte-order mark that the editor has kept.
func (w *workspace) hidden(f *diag.File, line int) int {
	if line == 1 && strings.HasPrefix(w.open[f.Name].text, "\uFEFF") {
		return 1
	}
	return 0
}

func (w *workspace) position(f *diag.File, offset int) protocol.Position {
	line := f.LineOf(offset)
	units := w.hidden(f, line)
	for _, r := range f.Text[f.LineStart(line):offset] {
		units += utf16.RuneLen(r)
	}
	return protocol.Position{Line: uint32(line - 1), Character: uint32(units)}
}

func (w *workspace) rangeOf(s diag.Span) protocol.Range {
	return protocol.Range{Start: w.position(s.File, s.Start), End: w.position(s.File, s.End)}
}

// offset takes a position past the end of its line or of the file to mean that end.
func (w *workspace) offset(f *diag.File, at protocol.Position) int {
	if int64(at.Line) >= int64(f.Lines()) {
		return len(f.Text)
	}
	line := int(at.Line) + 1
	return f.LineStart(line) + bytesIn(f.Line(line), int64(at.Character)-int64(w.hidden(f, line)))
}

var endOfLine = regexp.MustCompile(`\r\n?|\n|$`)

// rawOffset is offset for a text as the editor has it, with its own line ends and any byte-order mark.
func rawOffset(text string, at protocol.Position) (start int) {
	for line := uint32(0); line < at.Line && start < len(text); line++ {
		start += endOfLine.FindStringIndex(text[start:])[1]
	}
	rest := text[start:]
	return start + bytesIn(rest[:endOfLine.FindStringIndex(rest)[0]], int64(at.Character))
}

// bytesIn gives the length of the first so many UTF-16 code units of a line.
func bytesIn(line string, units int64) int {
	for i, r := range line {
		if units -= int64(utf16.RuneLen(r)); units < 0 {
			return i
		}
	}
	return len(line)
}

// touches includes the end of a span, where the cursor is after typing a name.
func touches(s diag.Span, offset int) bool { return s.Start <= offset && offset <= s.End }
