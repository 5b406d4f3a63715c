package emit

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/core"
)

// A line directive places only the line after it, and those that follow count on from there. So each call, which is what
// a stack trace shows, needs one right before it. Which line a call ends up in is known only once the file is formatted,
// so the writer marks the call itself, and placeCalls turns the marks into directives.

// callMark opens the comment that marks a call. No string literal or user's comment has a control character.
const callMark = "/*\x01"

var markedCall = regexp.MustCompile(`\( ` + regexp.QuoteMeta(callMark) + `(\d+)\*/\s`)

// A place is a line of a source file, as a directive names it.
type place struct {
	path string
	line int
}

var endsLikeALine = regexp.MustCompile(`:\d*$`)

func (p place) String() string {
	if endsLikeALine.MatchString(p.path) { // Go would take the path's end for the line, and the line for a column
		return fmt.Sprintf("%s:%d:1", p.path, p.line)
	}
	return fmt.Sprintf("%s:%d", p.path, p.line)
}

// isRizzo is false for source that the host has no copy of, and has placed in the generated file.
func (p place) isRizzo() bool { return !strings.HasSuffix(p.path, ".go") }

func (w *writer) placeOf(span diag.Span) (place, bool) {
	if w.Opts.SourcePath == nil || span.File == nil || w.Opts.SourcePath(span.File.Name) == "" {
		return place{}, false
	}
	w.placed = true
	return place{inComment(w.Opts.SourcePath(span.File.Name)), span.File.LineOf(span.Start)}, true
}

// directive gives the comment that makes panics and profiles place the next line at span.
func (w *writer) directive(span diag.Span) *jen.Statement {
	if at, ok := w.placeOf(span); ok {
		return jen.Comment("//line " + at.String())
	}
	return jen.Null()
}

// note asks for a line directive if b is arithmetic from another line, for the sake of profiles.
func (w *writer) note(b *core.Bind) {
	at := b.Span
	if at.File != nil && b.Op <= core.OpShow && (at.File != w.latest.File || at.File.LineOf(at.Start) != at.File.LineOf(w.latest.Start)) {
		w.next, w.latest = at, at
	}
}

// marked gives the arguments of the call that b makes, of which there must be one, with a mark for b's place.
func (w *writer) marked(b *core.Bind, args ...jen.Code) []jen.Code {
	if b.Span.File != nil {
		w.latest = b.Span
	}
	if at, ok := w.placeOf(w.latest); ok {
		args[0] = jen.Comment(callMark + strconv.Itoa(len(w.calls)) + "*/").Add(args[0])
		w.calls = append(w.calls, at)
	}
	return args
}

// placeCalls puts a directive before each line that has marked calls. A further call in it, from another line of Rizzo,
// gets a directive of its own before its bracket.
func (g *Generator) placeCalls(source []byte) []byte {
	var out []string
	for line := range strings.Lines(string(source)) {
		var places []place
		for _, mark := range markedCall.FindAllStringSubmatch(line, -1) {
			i, _ := strconv.Atoi(mark[1]) // marked wrote it
			places = append(places, g.calls[i])
		}
		if len(places) == 0 {
			out = append(out, line)
			continue
		}
		if last := len(out) - 1; strings.HasPrefix(out[last], "//line ") {
			out = out[:last]
		}
		current := places[max(0, slices.IndexFunc(places, place.isRizzo))]
		out = append(out, "//line "+current.String()+"\n")
		out = append(out, markedCall.ReplaceAllStringFunc(line, func(mark string) string {
			at, bracket := places[0], "("+strings.Trim(mark[len(mark)-1:], " ")
			if places = places[1:]; at == current || !at.isRizzo() || strings.Contains(at.path, "*/") {
				return bracket
			}
			current = at
			return " /*line " + at.String() + "*/ " + bracket
		}))
	}
	return []byte(strings.Join(out, ""))
}
