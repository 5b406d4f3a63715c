package wire

import (
	"slices"
	"strconv"
	"strings"
)

// A Tuple is an array of known length that is being read.
type Tuple struct{ start, size int }

// Tuple enters an array of size items, at least one. Call Comma between the items and EndTuple after them.
func (r *Reader) Tuple(size int) Tuple {
	t := Tuple{r.Offset(), size}
	if !r.open('[') || r.Peek() == ']' {
		r.wrongSize(t)
	}
	return t
}

// Comma goes on to the next item of t.
func (r *Reader) Comma(t Tuple) {
	if !r.accept(',') {
		r.wrongSize(t)
	}
}

// EndTuple leaves t.
func (r *Reader) EndTuple(t Tuple) {
	if !r.close(']') {
		r.wrongSize(t)
	}
}

func (r *Reader) wrongSize(t Tuple) { r.Expected(t.start, arrayOf(t.size)) }

func arrayOf(size int) string {
	if size == 1 {
		return "an array of 1 item"
	}
	return "an array of " + strconv.Itoa(size) + " items"
}

// A Ctor describes a constructor. One with fields is an object with its name as the only key; any other is a string.
type Ctor struct {
	Name      string
	HasFields bool
}

// Ctor reads the name of a constructor and gives its index, or -1 after a fault. If the constructor has fields, read
// them next, as a tuple or a record, and then call EndCtor.
func (r *Reader) Ctor(ctors []Ctor) int {
	start := r.Offset()
	var name []byte
	hasFields := r.Peek() == '{'
	if hasFields {
		name, _ = r.Object()
	} else if r.Peek() == '"' {
		name = r.quoted()
	}
	for i, c := range ctors {
		if c.Name == string(name) && c.HasFields == hasFields {
			return i
		}
	}
	r.Expected(start, choices(ctors))
	return -1
}

// EndCtor follows the fields of a constructor.
func (r *Reader) EndCtor() {
	if _, more := r.NextKey(); more {
		r.Fail(r.Offset(), "a constructor's object must have only one key")
	}
}

// maxChoices is the most constructors that a message lists.
const maxChoices = 12

func choices(ctors []Ctor) string {
	var forms []string
	for _, c := range ctors[:min(len(ctors), maxChoices)] {
		form := strconv.Quote(c.Name)
		if c.HasFields {
			form = "{" + form + ":...}"
		}
		forms = append(forms, form)
	}
	if more := len(ctors) - maxChoices; more > 0 {
		forms = append(forms, strconv.Itoa(more)+" more")
	}
	last := len(forms) - 1
	if last < 1 {
		return strings.Join(forms, "")
	}
	return strings.Join(forms[:last], ", ") + " or " + forms[last]
}

// A Field describes a field of a record. An optional one, which is a Maybe, may be left out.
type Field struct {
	Name     string
	Optional bool
}

// A Record is an object with known fields that is being read.
type Record struct {
	// Index is the field whose value comes next.
	Index int

	fields   []Field
	start    int
	seen     uint64
	seenMore []bool // for the fields that seen has no bit for
}

// Record starts on a record. Read one value each time that NextField gives true.
func (r *Reader) Record(fields []Field) Record {
	return Record{Index: -1, fields: fields}
}

// NextField finds the next field of the record, in whatever order they come. It skips unknown keys, and refuses a field
// that is repeated or missing.
func (r *Reader) NextField(rec *Record) bool {
	var key []byte
	var ok bool
	if rec.Index < 0 {
		if rec.start = r.Offset(); len(rec.fields) > 64 {
			rec.seenMore = make([]bool, len(rec.fields)-64)
		}
		key, ok = r.Object()
	} else {
		key, ok = r.NextKey()
	}
	for ; ok; key, ok = r.NextKey() {
		i := rec.Index + 1
		if i == len(rec.fields) || rec.fields[i].Name != string(key) {
			i = slices.IndexFunc(rec.fields, func(f Field) bool { return f.Name == string(key) })
		}
		switch {
		case i < 0:
			r.Skip()
			continue
		case rec.has(i):
			r.Fail(r.Offset(), "this field is given twice")
			return false
		case i < 64:
			rec.seen |= 1 << i
		default:
			rec.seenMore[i-64] = true
		}
		rec.Index = i
		return true
	}
	for i, f := range rec.fields {
		if !f.Optional && !rec.has(i) {
			r.Fail(rec.start, "the field "+strconv.Quote(f.Name)+" is missing")
			break
		}
	}
	return false
}

func (rec *Record) has(i int) bool {
	if i < 64 {
		return rec.seen&(1<<i) != 0
	}
	return rec.seenMore[i-64]
}
