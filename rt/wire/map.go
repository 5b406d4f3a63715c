package wire

import (
	"bytes"
	"errors"
)

// A KeyForm says how a Map's key becomes a name in an object.
type KeyForm uint8

// The forms.
const (
	TextKey  KeyForm = iota // its JSON is a string, which is the name
	FloatKey                // the same if it is not finite, and otherwise a JSONKey
	JSONKey                 // the name is its JSON
)

// EndKey turns the JSON of a key, which is b[start:], into a name and a colon.
func EndKey(b []byte, start int, form KeyForm) []byte {
	if form == JSONKey || form == FloatKey && b[start] != '"' {
		b = AppendText(b[:start], string(b[start:]))
	}
	return append(b, ':')
}

// ReadMap reads a Map, or null for an empty one. The function add takes each entry, and reports whether its key is new.
func ReadMap[K, V any](r *Reader, form KeyForm, key func(*Reader) K, value func(*Reader) V, add func(K, V) bool) {
	entry := func(k K) {
		at := r.Offset()
		if v := value(r); !r.Failed() && !add(k, v) {
			r.Fail(at, "this key is given twice")
		}
	}
	switch {
	case r.Null():
	case r.atTree():
		r.tree(func(t Tuple) {
			k := key(r)
			r.Comma(t)
			entry(k)
		})
	default:
		var inner Reader
		r.halved = false
		for name, ok := r.Object(); ok; name, ok = r.NextKey() {
			if r.halved {
				r.Fail(r.Offset(), "this key holds half of a surrogate pair")
			}
			inner.startKey(name, form)
			k := key(&inner)
			var fault *Error
			if errors.As(inner.End(), &fault) {
				r.Fail(r.Offset(), "in this key, "+fault.Error())
			}
			entry(k)
			r.halved = false // the value may have skipped such a string
		}
	}
}

// startKey starts on the JSON that a name stands for. A name that is not JSON stands for itself as a string.
func (r *Reader) startKey(name []byte, form KeyForm) {
	text := r.data[:0]
	if form != TextKey {
		r.Reset(append(text, name...))
		if r.Skip(); r.End() == nil {
			r.Reset(r.data)
			return
		}
	}
	r.Reset(AppendText(text, string(name)))
}

// Event logs of version 1 hold a Map that was sent to a numbered channel as a tree: "_tip", or {"_branch":[size, left, key, value, right]}.
var treeCtors = []Ctor{{Name: "_tip"}, {Name: "_branch", HasFields: true}}

// atTree reports whether a tree comes next. It looks as far as the left branch, since "_branch" is a good key too.
func (r *Reader) atTree() bool {
	if r.Peek() == '{' && !bytes.HasPrefix(bytes.TrimLeft(r.data[r.pos+1:], " \t\r\n"), []byte(`"_branch"`)) {
		return false
	}
	ahead := Reader{data: r.data, pos: r.pos}
	if ahead.Ctor(treeCtors) == 1 {
		t := ahead.Tuple(5)
		ahead.Nat()
		ahead.Comma(t)
		ahead.Ctor(treeCtors)
	}
	return !ahead.Failed()
}

// tree calls entry to read each key and value.
func (r *Reader) tree(entry func(Tuple)) {
	if r.Ctor(treeCtors) != 1 {
		return
	}
	t := r.Tuple(5)
	r.Nat()
	r.Comma(t)
	r.tree(entry)
	r.Comma(t)
	entry(t)
	r.Comma(t)
	r.tree(entry)
	r.EndTuple(t)
	r.EndCtor()
}
