package record

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"rizzo2go/rt/wire"
)

// A ref is where a value comes from: a cell, and then the members to follow inside it.
type ref struct {
	column int // none if there is no such cell
	path   []string
}

const none = -1

// A slot fills one value, from a cell or from slots for its parts.
type slot struct {
	ref
	shape    *wire.Shape
	name     string // of the column, for messages
	field    string // what --column calls it
	parts    []slot
	labels   []string                 // the JSON that goes before each part
	isTime   bool                     // the cell is the event's time
	currency rune                     // the sign that its amounts have had, if any
	nested   map[*wire.Shape]*layouts // for the objects that the cell has held
}

// A layout ties the names of a record's cells to what a run needs.
type layout struct {
	names   []string
	value   slot
	time    []ref // joined by spaces, as a date and a time of day are
	key     ref
	matched int      // how many names were asked for and found
	used    []bool   // by column
	bad     *problem // its place is a column, or none
	unclear bool     // bad is that two columns fit
}

// A binder makes one layout.
type binder struct {
	*layout
	cfg  *Config
	noun string // what a cell is called in this form
}

// fold gives what is left of a name without case, spaces, - and _.
func fold(name string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsSpace(c) || c == '-' || c == '_' || unicode.Is(unicode.Cf, c) {
			return -1
		}
		return unicode.ToLower(c)
	}, name)
}

// Matches gives the names that are equal to want, or if there are none, those that are so once folded.
func Matches(names []string, want string) (found []int) {
	for _, same := range []func(string) string{strings.Clone, fold} {
		folded := same(want)
		for i, name := range names {
			if same(name) == folded {
				found = append(found, i)
			}
		}
		if found != nil {
			break
		}
	}
	return found
}

func newBinder(cfg *Config, names []string, noun string) *binder {
	return &binder{&layout{names: names, key: ref{column: none}, used: make([]bool, len(names))}, cfg, noun}
}

// bindEvent ties the time, the key, and the value of the input.
func (b *binder) bindEvent() *layout {
	b.bindTimeAndKey()
	input := b.cfg.Inputs[b.cfg.Input]
	if input.Shape.Kind == wire.RecordShape {
		b.value = b.record(input.Shape, "")
	} else {
		b.value = b.single(input)
	}
	return b.layout
}

func (b *binder) bindTimeAndKey() {
	if name := b.cfg.Time; name != "" {
		parts := strings.Split(name, "+")
		if len(Matches(b.names, name)) > 0 {
			parts = []string{name}
		}
		for _, part := range parts {
			b.time = append(b.time, b.require(part, "--time"))
		}
	}
	if b.cfg.Key != "" {
		b.key = b.require(b.cfg.Key, "--key")
	}
}

func (b *binder) fail(column int, format string, args ...any) {
	if b.bad == nil {
		b.bad = problemf(column, format, args...)
	}
}

func (b *binder) require(name, flag string) ref {
	found := b.find(name)
	if found.column == none {
		b.fail(none, "there is no %s %q for %s; %s", b.noun, b.source(name), flag, b.present())
	}
	return found
}

func (b *binder) present() string {
	if len(b.names) == 0 {
		return "there are none"
	}
	quoted, advice := make([]string, len(b.names)), ""
	for i, name := range b.names {
		if quoted[i] = quote([]byte(name)); !utf8.ValidString(name) {
			advice = ", which are not all UTF-8: " + encodingAdvice
		}
	}
	return "there are " + listed(quoted) + advice
}

// source gives the name of the column for a field.
func (b *binder) source(field string) string {
	if name, ok := b.cfg.Columns[field]; ok {
		return name
	}
	return field
}

// find looks for a field's column: by number, by its whole name, or by the start of a dotted one.
func (b *binder) find(field string) ref {
	name := b.source(field)
	if number, ok := strings.CutPrefix(name, "#"); ok {
		if n, err := strconv.Atoi(number); err == nil && n >= 1 && n <= len(b.names) {
			b.used[n-1] = true
			return ref{column: n - 1}
		}
	}
	for end := len(name); end > 0; end = strings.LastIndexByte(name[:end], '.') {
		found := Matches(b.names, name[:end])
		if len(found) == 0 {
			continue
		}
		if len(found) > 1 && b.bad == nil {
			b.unclear = true
			b.fail(found[1], "%ss %d and %d, %s and %s, both fit %q; pick one with --column '%s=#%d'", b.noun, found[0]+1, found[1]+1,
				quote([]byte(b.names[found[0]])), quote([]byte(b.names[found[1]])), field, field, found[0]+1)
		}
		b.matched++
		b.used[found[0]] = true
		return ref{found[0], strings.Split(name[end:], ".")[1:]}
	}
	return ref{column: none}
}

func (b *binder) cell(shape *wire.Shape, field string, at ref) slot {
	s := slot{ref: at, shape: shape, field: field, name: field}
	if at.column != none {
		s.name = strings.Join(append([]string{b.names[at.column]}, at.path...), ".")
		s.isTime = len(b.time) > 0 && b.time[0].column == at.column && slices.Equal(b.time[0].path, at.path)
	}
	return s
}

// record fills each field from its column. A record inside it may instead have a column for each field, as in pos.lat.
func (b *binder) record(shape *wire.Shape, prefix string) slot {
	s := slot{ref: ref{column: none}, shape: shape}
	for i, name := range shape.Names {
		field, part := prefix+name, shape.Parts[i]
		inner := part
		if part.Kind == wire.MaybeShape {
			inner = part.Parts[0]
		}
		filled := b.cell(part, field, b.find(field))
		_, told := b.cfg.Columns[field]
		switch {
		case filled.column != none:
		case inner.Kind == wire.RecordShape && b.hasParts(field):
			filled = b.record(inner, field+".")
			filled.shape = part
		case part.Kind != wire.MaybeShape || told:
			b.fail(none, "there is no %s %q; %s; if one of them is the field %s, say so with --column %[4]s=NAME",
				b.noun, b.source(field), b.present(), field)
		}
		s.parts, s.labels = append(s.parts, filled), append(s.labels, ","+string(wire.AppendText(nil, name))+":")
	}
	s.labels[0] = "{" + s.labels[0][1:]
	s.labels = append(s.labels, "}")
	return s
}

func (b *binder) hasParts(field string) bool {
	for told := range b.cfg.Columns {
		if strings.HasPrefix(told, field+".") {
			return true
		}
	}
	return slices.ContainsFunc(b.names, func(name string) bool { return strings.HasPrefix(fold(name), fold(field)+".") })
}

// single fills a value that is no record: from the column of the input's name, from one named value, or from all that is
// left beside the time and the key.
func (b *binder) single(input Input) slot {
	shape := input.Shape
	if shape.Kind == wire.UnitShape {
		return slot{ref: ref{column: none}, shape: shape}
	}
	names := []string{input.Name, "value"}
	if _, told := b.cfg.Columns[input.Name]; told {
		names = names[:1]
	} else if _, told := b.cfg.Columns["value"]; told {
		names = names[1:]
	}
	for _, name := range names {
		if found := b.find(name); found.column != none {
			return b.cell(shape, input.Name, found)
		}
	}
	var left []int
	for i, name := range b.names {
		if !b.used[i] && name != "" && len(names) > 1 {
			left = append(left, i)
		}
	}
	if shape.Kind == wire.TupleShape && len(left) == len(shape.Parts) {
		s := slot{ref: ref{column: none}, shape: shape, labels: slices.Concat([]string{"["}, slices.Repeat([]string{","}, len(left)-1), []string{"]"})}
		for i, column := range left {
			s.parts = append(s.parts, b.cell(shape.Parts[i], input.Name, ref{column: column}))
		}
		return s
	}
	if len(left) != 1 {
		b.fail(none, "there is no %s %q; %s; say which one the input gets with --column %s=NAME", b.noun, b.source(names[0]), b.present(), input.Name)
		return slot{ref: ref{column: none}, shape: shape}
	}
	return b.cell(shape, input.Name, ref{column: left[0]})
}

// maxListed is the most names that a message gives.
const maxListed = 20

func listed(names []string) string {
	if more := len(names) - maxListed; more > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:maxListed], ", "), more)
	}
	return strings.Join(names, ", ")
}

func quote(text []byte) string { return `"` + wire.Excerpt(text) + `"` }
