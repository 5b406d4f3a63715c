package record

import (
	"bytes"
	"slices"

	"rizzo2go/rt/wire"
)

// lines reads text: the named groups of each line that a pattern matches, or the line itself.
type lines struct {
	*Reader
	layout *layout
	column []int  // for each group; several may share a name, and one without a name has none
	cells  []cell // the last is the whole line
}

const patternAdvice = `pick the fields out of each line with --pattern, as in '^(?<time>\S+) (?<level>\w+)'`

func (r *Reader) openText() *problem {
	t := &lines{Reader: r}
	r.form, r.noun = t, "group"
	var names []string
	if r.Pattern == nil && (r.shape.Kind == wire.RecordShape || r.Time != "" || r.Key != "") {
		return problemf(wholeFile, "plain text has no fields; %s", patternAdvice)
	} else if r.Pattern != nil {
		for _, name := range r.Pattern.SubexpNames() {
			if name != "" && !slices.Contains(names, name) {
				names = append(names, name)
			}
			t.column = append(t.column, slices.Index(names, name))
		}
	}
	b := newBinder(&r.Config, names, "group")
	if b.bindTimeAndKey(); b.bad == nil && r.shape.Kind != wire.RecordShape && !slices.Contains(b.used, false) &&
		len(Matches(names, r.Inputs[r.Input].Name)) == 0 && len(r.Columns) == 0 && (r.Pattern == nil || r.shape.Kind == wire.TextShape) {
		b.value = slot{ref: ref{column: len(names)}, shape: r.shape}
	} else {
		b = newBinder(&r.Config, names, "group")
		b.bindEvent()
	}
	t.layout, t.cells = b.layout, make([]cell, len(names)+1)
	if b.bad != nil {
		return problemf(wholeFile, "--pattern: %s", b.bad.cause)
	}
	return nil
}

func (t *lines) next(rec *Record) (size int, found bool, bad *problem) {
	line, size := t.lineAt(0)
	line = bytes.TrimSuffix(line, []byte("\r"))
	clear(t.cells)
	t.cells[len(t.cells)-1] = cell{text: line, kind: plainCell}
	if t.Pattern != nil {
		bounds := t.Pattern.FindSubmatchIndex(line)
		if t.Lines++; bounds == nil {
			t.Unmatched++
			return size, false, nil
		}
		for group, column := range t.column {
			if start := bounds[2*group]; column >= 0 && start >= 0 && t.cells[column].kind == absent {
				t.cells[column] = cell{line[start:bounds[2*group+1]], start, plainCell}
			}
		}
	}
	return size, true, t.event(rec, t.layout, t.cells)
}
