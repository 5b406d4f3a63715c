package doc

import (
	"regexp"
	"strings"
)

// A Comment is the paragraphs of a doc comment.
type Comment []string

// ParseComment splits the text of a doc comment, which has no comment marks.
func ParseComment(doc string) Comment {
	if doc = strings.Trim(doc, "\n"); doc == "" {
		return nil
	}
	return strings.Split(doc, "\n\n")
}

const prompt = "> "

func isExample(paragraph string) bool { return strings.HasPrefix(paragraph, prompt) }

var sentenceEnd = regexp.MustCompile(`\. [A-Z` + "`]")

// summary gives the first sentence, on one line.
func (c Comment) summary() string {
	if len(c) == 0 {
		return ""
	}
	text := strings.ReplaceAll(c[0], "\n", " ")
	if end := sentenceEnd.FindStringIndex(text); end != nil {
		return text[:end[0]+1]
	}
	return text
}

// An Example is an expression, and what it is said to give.
type Example struct {
	Expression string
	// Events is nil for plain data, and then Values holds its one text. For a signal it starts with "start", and each
	// value is what the signal updates to at that event, or "." if it does not update.
	Events []string
	Values []string
}

var cellGap = regexp.MustCompile(` {2,}`)

// Examples gives the examples in the comment.
func (c Comment) Examples() []Example {
	var examples []Example
	for _, paragraph := range c {
		if !isExample(paragraph) {
			continue
		}
		var expression []string
		rows := strings.Split(paragraph, "\n")
		for len(rows) > 0 && isExample(rows[0]) {
			expression, rows = append(expression, strings.TrimPrefix(rows[0], prompt)), rows[1:]
		}
		example := Example{Expression: strings.Join(expression, "\n"), Values: rows}
		if len(rows) == 2 {
			example.Events, example.Values = cellGap.Split(rows[0], -1)[1:], cellGap.Split(rows[1], -1)[1:]
		}
		examples = append(examples, example)
	}
	return examples
}

// hasTimeline reports whether some example is of a signal.
func (c Comment) hasTimeline() bool {
	for _, example := range c.Examples() {
		if example.Events != nil {
			return true
		}
	}
	return false
}

// TimelineContext declares what the example of a signal may mention.
const TimelineContext = `input x : Chan Int
input y : Chan Int
input click : Chan 1

xs = 0 :: mkSig (wait x)
ys = 0 :: mkSig (wait y)
`

const timelineLegend = "In a timeline, `x=1` sends 1 on the channel `x`, `click` sends `()` on `click`, and `t=100` moves the " +
	"clock to 100 ms.\nThe signals `xs` and `ys` start at 0 and follow `x` and `y`. A `.` means no update."
