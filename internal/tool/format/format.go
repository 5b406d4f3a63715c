package format

import (
	"bytes"
	"slices"

	"rizzo2go/front"
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
)

// maxPasses bounds the search for a fixed point. A comment in a place that the layout does not have, as between a name
// and its colon, moves to the next place that it has, and may settle only in a second pass.
const maxPasses = 8

// Source gives the canonical form of a source file, as UTF-8 with "\n" line ends, or else the errors that prevent it.
func Source(name string, src []byte) ([]byte, []diag.Diagnostic) {
	original, errors := front.Parse(name, src)
	if len(errors) > 0 {
		return nil, errors
	}
	tree, file := syntax.Dump(original), original
	for range maxPasses {
		out := render(newPrinter(file).file())
		if bytes.Equal(out, []byte(file.Source.Text)) {
			return out, nil
		}
		if len(out) > front.MaxFileSize {
			return nil, refusal(original, "the formatted file would be over the limit on size", "split it into modules")
		}
		file, errors = front.Parse(name, out)
		if len(errors) > 0 || syntax.Dump(file) != tree || !slices.EqualFunc(file.Comments, original.Comments, sameComment) {
			break
		}
	}
	return nil, refusal(original, "the formatter found no layout that keeps this file's meaning", "this is a bug in rizzo2go; please report it with the file")
}

func sameComment(a, b diag.Span) bool { return commentText(a) == commentText(b) }

func refusal(f *syntax.File, message, hint string) []diag.Diagnostic {
	return []diag.Diagnostic{{Span: diag.Span{File: f.Source}, Message: message, Hint: hint}}
}
