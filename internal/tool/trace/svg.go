package trace

import (
	"fmt"
	"html"
	"strings"
)

// Lengths in pixels. The font is monospaced, so text is measured by counting.
const (
	charWidth    = 8
	rowHeight    = 30
	headerHeight = 50
	cellPadding  = 14
	pillHeight   = 20
	margin       = 16
)

const style = `<style>
text { font: 13px ui-monospace, SFMono-Regular, Menlo, Consolas, "DejaVu Sans Mono", monospace; fill: #1f2328; text-anchor: middle; white-space: pre }
.name { text-anchor: end; font-weight: 600 }
.when { fill: #656d76; font-size: 11px }
.paper { fill: #ffffff }
.band { fill: #f3f5f7 }
.wire { stroke: #afb8c1; stroke-width: 1.5 }
.pill { fill: #ddf0ff; stroke: #3b82c4 }
@media (prefers-color-scheme: dark) {
  text { fill: #e6edf3 }
  .when { fill: #9198a1 }
  .paper { fill: #0d1117 }
  .band { fill: #171d26 }
  .wire { stroke: #4a5460 }
  .pill { fill: #12304d; stroke: #5aa2e6 }
}
</style>
`

// svg draws pages one below another. A row's line starts at its first value, so a delayed signal has none until it
// arrives.
func svg(title string, pages []table) string {
	var body strings.Builder
	width, top := 0, margin
	begun := map[string]map[int]bool{}
	for _, page := range pages {
		if begun[page.key] == nil {
			begun[page.key] = map[int]bool{}
		}
		if page.key != "" {
			top += rowHeight
			size := charWidth * widest(page.title())
			fmt.Fprintf(&body, "<text class=\"name\" x=\"%d\" y=\"%d\">%s</text>\n", margin+size, top-margin/2, html.EscapeString(page.title()))
			width = max(width, margin+size)
		}
		width = max(width, page.svg(&body, top, begun[page.key]))
		top += page.height() + margin
	}
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" role="img">
<title>%s</title>
%s<rect class="paper" width="100%%" height="100%%" rx="6"/>
%s</svg>
`, width+margin, top, html.EscapeString(title), style, body.String())
}

func (t table) height() int { return headerHeight + len(t.rows)*rowHeight + 4 }

// svg draws t from top down, and gives its right edge.
func (t table) svg(b *strings.Builder, top int, begun map[int]bool) int {
	label := func(class string, x, y int, s string) {
		fmt.Fprintf(b, "<text class=%q x=\"%d\" y=\"%d\">%s</text>\n", class, x, y, html.EscapeString(s))
	}
	left := margin + widest(t.rows...)*charWidth + cellPadding
	right, centres := left, make([]int, len(t.columns))
	for i, c := range t.columns {
		width := max(c.width(), 4)*charWidth + 2*cellPadding
		if i%2 == 0 {
			fmt.Fprintf(b, `<rect class="band" x="%d" y="%d" width="%d" height="%d" rx="4"/>`+"\n", right, top, width, t.height())
		}
		centres[i], right = right+width/2, right+width
		label("when", centres[i], top+18, c.when)
		if c.cause != "" {
			label("cause", centres[i], top+37, c.cause)
		}
	}
	for row, name := range t.rows {
		y := top + headerHeight + row*rowHeight + rowHeight/2
		label("name", left-cellPadding, y+4, name)
		wire := func(from int) {
			fmt.Fprintf(b, `<line class="wire" x1="%d" y1="%d" x2="%d" y2="%[2]d"/>`+"\n", from, y, right)
		}
		if begun[row] {
			wire(left)
		}
		for i, c := range t.columns {
			if c.cells[row] == "" {
				continue
			}
			if !begun[row] {
				begun[row] = true
				wire(centres[i])
			}
			width := max(widest(c.cells[row])*charWidth+cellPadding, pillHeight+4)
			fmt.Fprintf(b, `<rect class="pill" x="%d" y="%d" width="%d" height="%d" rx="%d"/>`+"\n",
				centres[i]-width/2, y-pillHeight/2, width, pillHeight, pillHeight/2)
			label("value", centres[i], y+4, c.cells[row])
		}
	}
	return right
}
