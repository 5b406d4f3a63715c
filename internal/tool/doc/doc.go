// Package doc reads the doc comments of the standard library, and writes them for a terminal or as docs/std.md.
//
// A comment is a series of paragraphs. One that starts with "> " is an example: an expression, then either the text that
// show gives for it, or a timeline of two rows whose cells are at least two spaces apart:
//
//	> scanAwait (+) 0 (tail xs)
//	event  start  x=1  y=5  x=2
//	value  0      1    .    3
//
// A paragraph that is indented is code, and any other is Markdown. Package std's tests run every example.
package doc
