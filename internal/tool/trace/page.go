package trace

import (
	"strconv"
	"strings"

	"github.com/mattn/go-runewidth"
)

// A column is one step.
type column struct {
	when  string   // the event's number, or a timer's deadline
	cause string   // the event's channel and value
	cells []string // one for each row, and "" where it did not update
}

// A table is the part of a run that is drawn together.
type table struct {
	key     string // of the instance, or ""
	rows    []string
	columns []column
}

// measure does not follow the locale, so that a diagram is the same everywhere.
var measure = &runewidth.Condition{StrictEmojiNeutral: true}

func widest(texts ...string) int {
	width := 0
	for _, s := range texts {
		width = max(width, measure.StringWidth(s))
	}
	return width
}

func (c column) width() int { return max(widest(c.when, c.cause), widest(c.cells...)) }

// gap is the room between two columns, in characters.
const gap = 2

// A pager cuts a run into tables no wider than width, each with at least one column.
type pager struct {
	page        table
	width, used int
	emit        func(table) error
}

func (p *pager) add(c column) error {
	if widest(p.page.rows...)+gap+p.used+c.width()+gap > p.width {
		if err := p.flush(); err != nil {
			return err
		}
	}
	p.page.columns = append(p.page.columns, c)
	p.used += c.width() + gap
	return nil
}

func (p *pager) flush() error {
	full := p.page
	if len(full.columns) == 0 {
		return nil
	}
	p.page.columns, p.used = nil, 0
	return p.emit(full)
}

func centre(s string, width int, fill string) string {
	room := width - measure.StringWidth(s)
	return strings.Repeat(fill, room/2) + s + strings.Repeat(fill, room-room/2)
}

func (t table) title() string { return "key " + strconv.Quote(t.key) }

// text draws t for a terminal.
func (t table) text() string {
	var b strings.Builder
	line := func(label string, cell func(column) string) {
		s := measure.FillRight(label, widest(t.rows...)) + " │"
		for _, c := range t.columns {
			s += centre(cell(c), c.width()+gap, " ")
		}
		b.WriteString(strings.TrimRight(s, " ") + "\n")
	}
	if t.key != "" {
		b.WriteString(t.title() + "\n")
	}
	line("", func(c column) string { return c.when })
	line("", func(c column) string { return c.cause })
	b.WriteString(strings.Repeat("─", widest(t.rows...)+1) + "┼")
	for _, c := range t.columns {
		b.WriteString(strings.Repeat("─", c.width()+gap))
	}
	b.WriteString("\n")
	for i, name := range t.rows {
		line(name, func(c column) string {
			if c.cells[i] == "" {
				return "·"
			}
			return c.cells[i]
		})
	}
	return b.String()
}
