package diag

import "strings"

// Line gives the line on which a span starts.
func (s Span) Line() int { return s.File.LineOf(s.Start) }

// StartsLine reports whether only indentation lies between a line break and the span.
func (s Span) StartsLine() bool {
	return strings.HasSuffix(strings.TrimRight(s.File.Text[:s.Start], " \t"), "\n")
}
