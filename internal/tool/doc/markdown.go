package doc

import (
	"fmt"
	"strings"
)

const introduction = "<!-- Generated from std/*.rizzo. To update: go run ./cmd/rizzo2go doc --markdown > docs/std.md -->\n\n" +
	"# The standard library\n\n" +
	"Every module is reachable by its name without an import, as in `List.map`, and the prelude's names need no qualifier.\n" +
	"Every function is total. `rizzo2go doc NAME` prints any entry of this page.\n\n" +
	"In an example, the line after `>` is an expression, and below it stands what `show` gives for it. The example of a\n" +
	"signal has a timeline instead. The tests run every example, both compiled and interpreted.\n\n" +
	timelineLegend + "\n\n```rizzo\n" + TimelineContext + "```\n"

// Markdown gives the text of docs/std.md.
func Markdown(modules []Module) string {
	var page strings.Builder
	page.WriteString(introduction + "\n| Module | Holds |\n| --- | --- |\n")
	for _, m := range modules {
		fmt.Fprintf(&page, "| [%s](#%s) | %s |\n", m.Name, strings.ToLower(m.Name), m.Comment.summary())
	}
	for _, m := range modules {
		var index []string
		for _, e := range m.Entries {
			index = append(index, fmt.Sprintf("[%s](#%s)", e.Name, e.anchor()))
		}
		fmt.Fprintf(&page, "\n## %s\n%s\n%s\n", m.Name, m.Comment.Markdown(), strings.Join(index, ", "))
		for _, e := range m.Entries {
			fmt.Fprintf(&page, "\n### %s\n\n```text\n%s\n```\n%s", e.heading(), e.Declaration, e.Comment.Markdown())
		}
	}
	return page.String()
}

// heading is unique even without its case and punctuation, as an anchor must be: Gui has both Button and button.
func (e Entry) heading() string {
	if e.IsType {
		return "type " + e.Module + "." + e.Name
	}
	return e.Module + "." + e.Name
}

var toAnchor = strings.NewReplacer(".", "", "'", "", " ", "-")

func (e Entry) anchor() string { return toAnchor.Replace(strings.ToLower(e.heading())) }

// Markdown gives the comment with its examples as code blocks.
func (c Comment) Markdown() string {
	var text strings.Builder
	for _, paragraph := range c {
		if isExample(paragraph) {
			paragraph = "```text\n" + paragraph + "\n```"
		}
		text.WriteString("\n" + paragraph + "\n")
	}
	return text.String()
}
