package goapi

import (
	"go/doc/comment"
	"slices"
	"strings"
	"unicode"

	"github.com/dave/jennifer/jen"
)

// docComment starts a declaration with docLines.
func docComment(paragraphs ...string) *jen.Statement {
	doc := jen.Null()
	for _, line := range docLines(paragraphs...) {
		doc.Comment(line).Line()
	}
	return doc
}

// docLines makes a comment of paragraphs, which may be users' text. Go reads no part of it as code or as a directive.
func docLines(paragraphs ...string) (lines []string) {
	text := strings.Join(slices.DeleteFunc(paragraphs, func(p string) bool { return strings.TrimSpace(p) == "" }), "\n\n")
	text = buildTags.Replace(strings.Map(func(r rune) rune {
		if r != '\t' && r != '\n' && (unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) || r == '\uFEFF') {
			return -1
		}
		return r
	}, text))
	// This is the layout that gofmt would give it.
	for line := range strings.Lines(string(new(comment.Printer).Comment(new(comment.Parser).Parse(text)))) {
		if !strings.HasPrefix(line, "\t") {
			line = " " + line
		}
		lines = append(lines, strings.TrimRightFunc("//"+line, unicode.IsSpace))
	}
	return lines
}

// buildTags defuses what gofmt and go vet take for a build constraint, even in the middle of a file.
var buildTags = strings.NewReplacer("+build", "+ build", "go:build", "go: build")
