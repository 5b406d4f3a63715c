// Package report writes the figures of a run as Markdown, and judges them against the targets. A row or a table whose
// figures were not measured is left out.
package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"rizzo2go/bench/internal/measure"
	"rizzo2go/bench/internal/shape"
)

// A Run holds what was measured. Any part of it may be missing.
type Run struct {
	Machine     string
	Rounds      int
	Shapes      []measure.Result
	SignalBytes float64
	Peaks       []measure.Peak
	JSONLines   *measure.JSONLines
	Nexmark     []measure.QueryResult
	Files       *measure.Files
	State       *measure.State
	CompileTime *measure.CompileTime
}

// Markdown gives the report.
func (r *Run) Markdown() string { return r.markdown(r.targets(), r.times(), r.growth(), r.steps()) }

// Ratios gives the part of it that the manual shows.
func (r *Run) Ratios() string {
	t := r.targets()
	t.title = ""
	return r.markdown(t)
}

func (r *Run) markdown(tables ...table) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s. Each time is the median of %d samples, unless the method says otherwise.\n", r.Machine, r.Rounds)
	if r.noisy() {
		fmt.Fprintf(&b, "\nMost shapes have a spread above %.0f%%, so the machine was probably busy and these times are rough.\n", 100*quietSpread)
	}
	for _, t := range tables {
		t.write(&b)
	}
	return b.String()
}

const quietSpread = 0.15

func (r *Run) noisy() bool {
	wide := 0
	for _, s := range r.Shapes {
		if s.Spread > quietSpread {
			wide++
		}
	}
	return 2*wide > len(r.Shapes)
}

func (r *Run) result(name string) (measure.Result, bool) {
	i := slices.IndexFunc(r.Shapes, func(result measure.Result) bool { return result.Shape.Name == name })
	if i < 0 {
		return measure.Result{}, false
	}
	return r.Shapes[i], true
}

var peers = []shape.Side{shape.Alien, shape.Hand, shape.Saving, shape.Restored, shape.Ro, shape.Interp}

func (r *Run) times() table {
	t := table{
		title: "Time for each event",
		note: "In brackets is the peer's time over that of rizzo2go, so above 1 rizzo2go is faster. Spread is the interquartile\n" +
			"range of rizzo2go's samples over their median.",
		header: []string{"Shape", "rizzo2go", "Spread", "Allocations"},
	}
	for _, side := range peers {
		t.header = append(t.header, string(side))
	}
	for _, s := range r.Shapes {
		ours := s.Nanos[shape.Rizzo]
		row := []string{s.Shape.Name, duration(ours), fmt.Sprintf("%.0f%%", 100*s.Spread), number(s.Allocs)}
		for _, side := range peers {
			cell := ""
			if theirs, ok := s.Nanos[side]; ok {
				cell = fmt.Sprintf("%s (%s)", duration(theirs), number(theirs/ours))
			}
			row = append(row, cell)
		}
		t.add(row...)
	}
	return t
}

func (r *Run) growth() table {
	t := table{title: "Growth at 10 times the size", note: "The time for each event, over that of the smaller shape."}
	sides := slices.Concat([]shape.Side{shape.Rizzo}, peers)
	t.header = []string{"Shapes"}
	for _, side := range sides {
		t.header = append(t.header, string(side))
	}
	for _, large := range r.Shapes {
		small, ok := r.result(large.Shape.Tenth)
		if !ok {
			continue
		}
		row := []string{small.Shape.Name + " to " + large.Shape.Name}
		for _, side := range sides {
			cell := ""
			if large.Nanos[side] > 0 && small.Nanos[side] > 0 {
				cell = number(large.Nanos[side] / small.Nanos[side])
			}
			row = append(row, cell)
		}
		t.add(row...)
	}
	return t
}

func (r *Run) steps() table {
	t := table{
		title:  "Single steps",
		note:   "Each includes collection, one reading of the clock, and any time for which the system ran something else.",
		header: []string{"Shape", "Steps", "Median", "99.9th percentile", "Worst"},
	}
	for _, s := range r.Shapes {
		l := s.Latency
		t.add(s.Shape.Name, count(l.Steps), duration(l.Median), duration(l.P999), duration(l.Worst))
	}
	return t
}

type table struct {
	title, note string
	header      []string
	rows        [][]string
}

func (t *table) add(cells ...string) { t.rows = append(t.rows, cells) }

// write pads the cells, so that the table can be read in a terminal too.
func (t *table) write(b *strings.Builder) {
	if len(t.rows) == 0 {
		return
	}
	if b.WriteString("\n"); t.title != "" {
		fmt.Fprintf(b, "### %s\n\n", t.title)
	}
	if t.note != "" {
		fmt.Fprintf(b, "%s\n\n", t.note)
	}
	rule := make([]string, len(t.header))
	for i, heading := range t.header {
		width := len(heading)
		for _, row := range t.rows {
			width = max(width, len([]rune(row[i])))
		}
		rule[i] = strings.Repeat("-", width)
	}
	for _, row := range slices.Concat([][]string{t.header, rule}, t.rows) {
		for i, cell := range row {
			fmt.Fprintf(b, "| %-*s ", len(rule[i]), cell)
		}
		b.WriteString("|\n")
	}
}

// number gives three significant digits, and never shows a figure above zero as 0.
func number(x float64) string {
	if x >= 99.95 {
		return count(int(math.Round(x)))
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 2, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

func count(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", count(n/1000), n%1000)
}

func duration[T ~int64 | ~float64](nanos T) string {
	x := float64(nanos)
	for _, unit := range []string{"ns", "µs", "ms"} {
		if x < 999.5 {
			return number(x) + " " + unit
		}
		x /= 1000
	}
	return number(x) + " s"
}
