package record

import (
	"bytes"
	"cmp"
	"hash/crc32"
	"slices"

	"rizzo2go/rt/internal/saving"
)

// A trail is how much of the text lies before the present record.
type trail struct {
	table  *crc32.Table // nil unless the file is Growing
	offset int64
	sum    uint32
	last   byte
}

func (t *trail) pass(text []byte) {
	if len(text) > 0 {
		t.offset, t.sum, t.last = t.offset+int64(len(text)), crc32.Update(t.sum, t.table, text), text[len(text)-1]
	}
}

// Mark sets m to the point after what Next gave last. Only a Growing file has an offset and a sum.
func (r *Reader) Mark(m *saving.Mark) {
	r.skip(r.size)
	r.size, m.Offset, m.Sum = 0, r.offset, r.sum
	m.Previous, m.Timed, m.DateOrder = r.Times.Learnt()
	m.Point, m.Comma, m.Assumed, m.InArray = r.numbers.point, r.numbers.comma, r.numbers.assumed, r.inArray
}

// IsText reports whether the file is lines of text, to which more can only be added at the very end.
func (r *Reader) IsText() bool {
	_, is := r.form.(*lines)
	return is
}

// begin opens the file unless that has been done. A failure is kept for Next.
func (r *Reader) begin() bool {
	if !r.opened {
		r.opened, r.refusal = true, r.open()
	}
	return r.refusal == nil
}

// reach moves to an offset without reading records, and reports whether the text before it is the mark's.
func (r *Reader) reach(m saving.Mark) bool {
	for r.size = 0; r.offset < m.Offset && r.has(0); {
		r.skip(int(min(int64(len(r.rest())), m.Offset-r.offset)))
	}
	return r.offset == m.Offset && r.sum == m.Sum
}

// Holds gives those of the files whose marks are in this one, the furthest first. The reader is then of no more use.
func (r *Reader) Holds(files []saving.File) []saving.File {
	if !r.begin() {
		return nil
	}
	files = slices.Clone(files)
	slices.SortStableFunc(files, func(a, b saving.File) int { return cmp.Compare(a.Offset, b.Offset) })
	var held []saving.File
	for _, file := range files {
		if r.reach(file.Mark) {
			held = append(held, file)
		}
	}
	slices.Reverse(held)
	return held
}

// Resume makes a new reader go on from a mark. If the file does not hold it, the reader is of no more use.
func (r *Reader) Resume(m saving.Mark) bool {
	if !r.begin() || !r.reach(m) {
		return false
	}
	r.Times.Recall(m.Previous, m.Timed, m.DateOrder)
	r.numbers.point, r.numbers.comma, r.numbers.assumed = m.Point, m.Comma, m.Assumed
	r.inArray, r.midRecord = m.InArray, !r.endsRecord(r.last)
	return true
}

// Follow makes a new reader take its file for the sequel of another. What its own start shows comes first. It reports
// whether the file can be read.
func (r *Reader) Follow(h saving.Habits) bool {
	r.Times.Recall(h.Previous, h.Timed, h.DateOrder)
	if n := &r.numbers; r.begin() && !n.point && !n.comma {
		n.point, n.comma, n.assumed = h.Point, h.Comma, h.Assumed
	}
	return r.begin()
}

// endsRecord reports whether a record with this last byte cannot be the start of a longer one.
func (r *Reader) endsRecord(last byte) bool {
	_, isJSON := r.form.(*values)
	return last == '\n' || isJSON && (last == '}' || last == ']' || last == '"' || isSpace(last))
}

// finishRecord passes the rest of a line that the file ended in when an earlier run read it.
func (r *Reader) finishRecord() *Fault {
	if r.midRecord = false; !r.has(0) {
		return nil
	}
	if _, isJSON := r.form.(*values); isJSON && (isSpace(r.rest()[0]) || r.rest()[0] == ',' || r.rest()[0] == ']') {
		return nil
	}
	more, size := r.lineAt(0)
	if r.size = size; len(bytes.TrimSpace(more)) == 0 {
		return nil
	}
	return r.fault(problemf(0, "an earlier run found the file ending here, and ran the line as it stood; the rest of it is skipped"))
}

// unfinished reports whether a Growing file ends in the middle of the record that has just been tried.
func (r *Reader) unfinished(size int, whole bool) bool {
	if r.unclosed {
		return true
	}
	last := r.rest()[size-1]
	if size < len(r.rest()) || !r.done || r.err != nil {
		return false
	}
	return !r.endsRecord(last) && (!whole || r.Growing())
}

// leave ends the reading before an unfinished record.
func (r *Reader) leave() *Fault {
	f := r.fault(problemf(0, "the file ends in the middle of this record, which is left for the next run"))
	f.Mild, r.size, r.buf = true, 0, r.buf[:r.pos]
	return f
}
