// Package diag holds source positions and the one kind of message that every pass gives about a user's program.
//
// A pass makes Diagnostics from the Spans of its input. They come out as text for people, as JSON Lines for tools, or
// as they are for the language server. Text never holds a control character from the source, whatever the source is.
package diag
