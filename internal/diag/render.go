package diag

import (
	"fmt"
	"io"
	"os"
	"strings"
	"unicode"

	"github.com/mattn/go-runewidth"
	"golang.org/x/term"
)

const (
	tabStop = 8

	// A longer source line is clipped to a window that starts a little before the marker.
	windowWidth = 160
	windowLead  = 60
)

// cells measures text the same way in every locale.
var cells = runewidth.Condition{StrictEmojiNeutral: true}

// A palette holds the terminal codes that start each kind of text. The zero palette is plain.
type palette struct {
	severity             [2]string
	strong, faint, reset string
}

var colours = palette{severity: [2]string{Error: "\x1b[1;31m", Warning: "\x1b[1;33m"}, strong: "\x1b[1m", faint: "\x1b[2m", reset: "\x1b[0m"}

// Write prints diagnostics for people, in colour if w is a terminal and NO_COLOR is not set.
func Write(w io.Writer, ds []Diagnostic) error {
	var p palette
	if f, ok := w.(*os.File); ok && term.IsTerminal(int(f.Fd())) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" {
		p = colours
	}
	_, err := io.WriteString(w, p.render(ds))
	return err
}

// Text gives what Write prints where there is no colour.
func Text(ds []Diagnostic) string { return palette{}.render(ds) }

func (p palette) render(ds []Diagnostic) string {
	var b strings.Builder
	for i, d := range ds {
		if i > 0 {
			b.WriteByte('\n')
		}
		colour := p.severity[d.Severity]
		if d.Span.File != nil {
			fmt.Fprintf(&b, "%s%s:%s ", p.strong, visible(d.Span.String()), p.reset)
		}
		fmt.Fprintf(&b, "%s%s:%s %s%s%s\n", colour, d.Severity, p.reset, p.strong, visible(d.Message), p.reset)
		if f := d.Span.File; f != nil && f.Text != "" {
			number := fmt.Sprint(f.LineOf(d.Span.Start))
			line, indent, width := excerpt(d.Span)
			fmt.Fprintf(&b, "%s\n", strings.TrimRight(fmt.Sprintf("  %s%s |%s %s", p.faint, number, p.reset, line), " "))
			fmt.Fprintf(&b, "  %s%*s |%s %*s%s%s%s\n", p.faint, len(number), "", p.reset, indent, "", colour, strings.Repeat("^", width), p.reset)
		}
		for _, note := range d.Notes {
			fmt.Fprintf(&b, "  %s\n", hang(note, "  "))
		}
		if d.Hint != "" {
			fmt.Fprintf(&b, "  %shint:%s %s\n", p.strong, p.reset, hang(d.Hint, "        "))
		}
	}
	return b.String()
}

// hang indents all lines of text but the first.
func hang(text, indent string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = visible(line)
	}
	return strings.Join(lines, "\n"+indent)
}

// excerpt gives the first line of s as it is shown, and the indent and width in cells of the marker under it.
func excerpt(s Span) (line string, indent, width int) {
	number := s.File.LineOf(s.Start)
	text, start := s.File.Line(number), s.Start-s.File.lineStarts[number-1]
	end := min(len(text), start+max(0, s.End-s.Start))

	// No character takes more than 4 bytes, so this much on each side fills the window, however long the line is.
	const reach = 4 * windowWidth
	before := expand(strings.ToValidUTF8(text[max(0, start-reach):start], ""), 0)
	indent = cells.StringWidth(before)
	marked := expand(strings.ToValidUTF8(text[start:min(end, start+reach)], ""), indent)
	width = cells.StringWidth(marked)
	rest := marked + expand(strings.ToValidUTF8(text[end:min(len(text), end+reach)], ""), indent+width)

	if indent > windowLead && indent+cells.StringWidth(rest) > windowWidth {
		before = cells.TruncateLeft(before, indent-windowLead, "…")
		indent = cells.StringWidth(before)
	}
	rest = cells.Truncate(rest, windowWidth-indent, "…")
	return before + rest, indent, max(1, min(width, cells.StringWidth(rest)))
}

// expand makes text that starts at the given cell visible, with spaces for its tabs.
func expand(text string, cell int) string {
	var b strings.Builder
	for i, part := range strings.Split(text, "\t") {
		if i > 0 {
			pad := tabStop - cell%tabStop
			b.WriteString(strings.Repeat(" ", pad))
			cell += pad
		}
		part = visible(part)
		b.WriteString(part)
		cell += cells.StringWidth(part)
	}
	return b.String()
}

// visible spells out the characters that a terminal would obey or hide. The joiners inside emoji and words stay.
func visible(text string) string {
	var b strings.Builder
	for _, r := range text {
		if unicode.In(r, unicode.Cc, unicode.Cf, unicode.Zl, unicode.Zp) && !unicode.Is(unicode.Join_Control, r) {
			fmt.Fprintf(&b, "<%U>", r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}
