package web

import (
	"bytes"
	"encoding/json"
	"slices"
	"strconv"
)

// A patch collects changes to the page, as a JSON array of operations:
//
//	["add", node, parent, after, props]    after is the previous sibling, or 0; parent 0 is the page
//	["set", node, props]
//	["move", node, after]
//	["remove", node]
//
// The props of an add include the node's kind.
type patch struct{ bytes.Buffer }

// A change gives a prop a value. The value of a list is a splice.
type change struct {
	name  string
	value any
}

func (p *patch) write(op string, changes []change, nodes ...int64) {
	b := p.AvailableBuffer()
	if p.Len() > 0 {
		b = append(b, ',')
	}
	b = strconv.AppendQuote(append(b, '['), op)
	for _, id := range nodes {
		b = strconv.AppendInt(append(b, ','), id, 10)
	}
	separator := ",{"
	for _, c := range changes {
		b = append(strconv.AppendQuote(append(b, separator...), c.name), ':')
		b, separator = append(b, encode(c.value)...), ","
	}
	if len(changes) > 0 {
		b = append(b, '}')
	}
	p.Write(append(b, ']'))
}

// encode gives v as JSON. Everything that this package encodes has a JSON form.
func encode(v any) []byte {
	data, err := json.Marshal(v)
	if err != nil {
		panic(err)
	}
	return data
}

// A list is the value of a prop that has many parts, each comparable.
type list []any

// A splice makes a list from the one before: Keep items from index Skip, then Add, then the Last items.
type splice struct {
	Skip int  `json:"skip,omitempty"`
	Keep int  `json:"keep,omitempty"`
	Add  list `json:"add,omitempty"`
	Last int  `json:"last,omitempty"`
}

// maxScroll is the furthest that a list is taken to have scrolled, which keeps the search linear.
const maxScroll = 64

// difference gives what the page needs to get from one value of a prop to another, and whether they differ. A list
// that is new has nil before it.
func difference(before, after any) (any, bool) {
	items, ok := after.(list)
	if !ok {
		return after, before != after
	}
	old, _ := before.(list)
	start, end := commonEnds(old, items)
	best := splice{Keep: start, Add: items[start : len(items)-end], Last: end}
	for skip := 1; skip <= maxScroll && len(old)-skip > start+end; skip++ {
		if keep := len(old) - skip; keep <= len(items) && slices.Equal(old[skip:], items[:keep]) {
			best = splice{Skip: skip, Keep: keep, Add: items[keep:]}
			break
		}
	}
	return best, start != len(old) || start != len(items)
}

// commonEnds counts the items that a and b share at the start, and of the others, at the end.
func commonEnds[T comparable](a, b []T) (start, end int) {
	shorter := min(len(a), len(b))
	for start < shorter && a[start] == b[start] {
		start++
	}
	for start+end < shorter && a[len(a)-1-end] == b[len(b)-1-end] {
		end++
	}
	return start, end
}
