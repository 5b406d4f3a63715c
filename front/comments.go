package front

import (
	"sort"
	"strings"

	"rizzo2go/internal/diag"
)

// docBefore gives the text of the comments that stand on their own lines directly above the token at pos.
func (p *parser) docBefore(pos int) string {
	t, comments, text := &p.tokens[pos], p.file.Comments, p.file.Source.Text
	if !t.first {
		return ""
	}
	previous := -1
	if pos > 0 {
		previous = p.tokens[pos-1].end
	}
	end := sort.Search(len(comments), func(i int) bool { return comments[i].Start >= t.start })
	first, below := end, t.start
	for ; first > 0; first-- {
		c := comments[first-1]
		if c.Start < previous || strings.Count(text[c.End:below], "\n") != 1 || previous >= 0 && !strings.Contains(text[previous:c.Start], "\n") {
			break
		}
		below = c.Start
	}
	return commentText(comments[first:end])
}

// memberDoc is docBefore for a constructor or a field, whose line may start with the mark that precedes it.
func (p *parser) memberDoc() string {
	if p.raw().first {
		return p.docBefore(p.pos)
	}
	return p.docBefore(p.pos - 1)
}

// fileDoc gives the text of the comments that open the file, if a blank line or the end of the file follows them.
func (p *parser) fileDoc() string {
	comments, first := p.file.Comments, p.tokens[0]
	for i, c := range comments {
		if c.Start > first.start {
			break
		}
		following := first.start
		if i+1 < len(comments) {
			following = min(following, comments[i+1].Start)
		}
		if following == len(c.File.Text) || strings.Count(c.File.Text[c.End:following], "\n") > 1 {
			return commentText(comments[:i+1])
		}
	}
	return ""
}

func commentText(comments []diag.Span) string {
	var lines []string
	for _, c := range comments {
		if line, ok := strings.CutPrefix(c.Text(), "--"); ok {
			lines = append(lines, strings.TrimRight(strings.TrimPrefix(line, " "), " \t"))
			continue
		}
		for line := range strings.Lines(strings.TrimSpace(c.Text()[2 : c.End-c.Start-2])) {
			lines = append(lines, strings.TrimSpace(line))
		}
	}
	return strings.Join(lines, "\n")
}
