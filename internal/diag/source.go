package diag

import (
	"fmt"
	"sort"
	"strings"
	"unicode/utf8"
)

// A File is decoded source text: valid UTF-8 with "\n" line ends and no byte-order mark.
type File struct {
	Name string // as diagnostics show it
	Text string
	// Library is set for a module of the standard library that a program imports.
	Library bool

	lineStarts []int
}

// NewFile indexes the lines of text.
func NewFile(name, text string) *File {
	f := &File{Name: name, Text: text, lineStarts: []int{0}}
	for i := range len(text) {
		if text[i] == '\n' {
			f.lineStarts = append(f.lineStarts, i+1)
		}
	}
	return f
}

// Position gives the line and column of a byte offset. Both start at 1, and columns count code points.
func (f *File) Position(offset int) (line, col int) {
	line = f.LineOf(offset)
	return line, 1 + utf8.RuneCountInString(f.Text[f.lineStarts[line-1]:offset])
}

// LineOf gives the line of a byte offset, starting at 1.
func (f *File) LineOf(offset int) int { return sort.SearchInts(f.lineStarts, offset+1) }

// Lines counts the lines. After a final line end there is one more, which is empty.
func (f *File) Lines() int { return len(f.lineStarts) }

// LineStart gives the byte offset at which a line starts.
func (f *File) LineStart(line int) int { return f.lineStarts[line-1] }

// Line gives the text of a line without its line end.
func (f *File) Line(line int) string {
	text, _, _ := strings.Cut(f.Text[f.lineStarts[line-1]:], "\n")
	return text
}

// A Span is the bytes from Start up to End of a file. The zero Span is nowhere.
type Span struct {
	File       *File
	Start, End int
}

// String gives FILE:LINE:COL.
func (s Span) String() string {
	if s.File == nil {
		return "-"
	}
	line, col := s.File.Position(s.Start)
	return fmt.Sprintf("%s:%d:%d", s.File.Name, line, col)
}

// Text gives the source text of the span.
func (s Span) Text() string { return s.File.Text[s.Start:s.End] }
