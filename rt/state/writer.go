package state

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"maps"
	"math"
	"slices"
	"sync"

	"rizzo2go/rt"
)

// A Writer takes an engine's description of its heap. To describe a value, an engine describes each of its fields that is
// not the unit, and then calls Form. The calls are only queued, so describing a long list takes no stack.
type Writer struct {
	catalogue *Catalogue
	value     func(w *Writer, form int)
	now       int64
	machine   *rt.Machine // of a compiled program

	out       []byte
	starts    []int    // of each node in out, and of the next
	table     []uint32 // 1 + a node that may be merged, at the hash of its bytes
	seen      map[object]uint32
	begun     []bool // by form, for top-level values
	attempted []int  // the forms that have been begun for the present one
	tasks     []task // a stack
	operands  []uint64

	// While weak is set, meeting a new source means that the value holds a dead one.
	weak, failed bool
}

type task struct {
	kind     taskKind
	word     uint64
	text     string
	object   object
	describe func(*Writer, any)
}

type object struct {
	value any
	typ   int
}

type taskKind uint8

const (
	pushWord taskKind = iota
	pushText
	applyForm
	visitShared
	visitSource
	remember
)

// Int describes an Int, a Nat or a Char.
func (w *Writer) Int(n int64) { w.tasks = append(w.tasks, task{word: uint64(n)}) }

// Float describes a Float.
func (w *Writer) Float(x float64) { w.tasks = append(w.tasks, task{word: math.Float64bits(x)}) }

// Text describes a String.
func (w *Writer) Text(s string) { w.tasks = append(w.tasks, task{kind: pushText, text: s}) }

// Form ends the description of a value.
func (w *Writer) Form(form int) { w.tasks = append(w.tasks, task{kind: applyForm, word: uint64(form)}) }

// Shared describes an immutable value that others may point to. Of those that are ==, describe gets only the first. One
// value may have several types, as an empty list does, and typ is any number that tells those apart.
func (w *Writer) Shared(value any, typ int, describe func(*Writer, any)) {
	w.tasks = append(w.tasks, task{kind: visitShared, object: object{value, typ}, describe: describe})
}

// Source is Shared for a signal, a timer, or a channel that is not an input.
func (w *Writer) Source(source any, describe func(*Writer, any)) {
	w.tasks = append(w.tasks, task{kind: visitSource, object: object{value: source}, describe: describe})
}

// Timer describes the fields of a pending timer.
func (w *Writer) Timer(deadline, period int64) {
	w.Int(deadline - w.now)
	w.Int(period)
}

// A Heap is what an engine gives Append.
type Heap struct {
	Now     int64
	Numbers int64 // how many channels have been given one
	// Absent marks, by form, the top-level values that Load left out. It may be nil.
	Absent []bool
	// Value describes the top-level value that a form defines.
	Value func(w *Writer, form int)
}

// clockSize is the bytes of the time, which an instance starts with.
const clockSize = 8

var writers = sync.Pool{New: func() any { return &Writer{seen: map[object]uint32{}} }}

// maxPooledNodes keeps a writer that has grown from slowing the small instances after it.
const (
	maxPooledNodes = 256
	minTable       = 64
)

// Append appends an instance. It holds all that the roots keep alive, and by name each other top-level value of which no
// part has been collected, for a later program to use.
func (c *Catalogue) Append(b []byte, h Heap) []byte {
	w := writers.Get().(*Writer)
	w.catalogue, w.value, w.now = c, h.Value, h.Now
	w.out = binary.AppendUvarint(binary.LittleEndian.AppendUint64(b, uint64(h.Now)), uint64(h.Numbers))
	w.starts, w.table, w.begun = append(w.starts[:0], len(w.out)), zeroed(w.table, max(len(w.table), minTable)), zeroed(w.begun, len(c.forms))
	for _, w.weak = range []bool{false, true} {
		for _, value := range c.values {
			if c.forms[value].Root != w.weak && !w.begun[value] && (h.Absent == nil || !h.Absent[value]) {
				nodes := len(w.starts) - 1
				w.attempted = w.attempted[:0]
				w.define(value)
				if w.run(); w.failed {
					w.retract(nodes)
				}
			}
		}
	}
	b, w.out, w.value, w.machine = w.out, nil, nil, nil
	if len(w.seen) <= maxPooledNodes && len(w.starts) <= 2*maxPooledNodes {
		clear(w.seen)
		clear(w.tasks[:cap(w.tasks)])
		writers.Put(w)
	}
	return b
}

func zeroed[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

func (w *Writer) define(value int) {
	from := len(w.tasks)
	w.begun[value], w.attempted = true, append(w.attempted, value)
	w.value(w, value)
	w.Form(value)
	slices.Reverse(w.tasks[from:])
}

func (w *Writer) run() {
	for w.failed = false; len(w.tasks) > 0 && !w.failed; {
		t := w.tasks[len(w.tasks)-1]
		w.tasks = w.tasks[:len(w.tasks)-1]
		switch t.kind {
		case pushWord:
			w.operands = append(w.operands, t.word)
		case pushText:
			w.out = append(binary.AppendUvarint(append(w.out, textForm), uint64(len(t.text))), t.text...)
			w.endNode(makesText)
		case applyForm:
			w.apply(int(t.word))
		case remember:
			w.seen[t.object] = uint32(w.operands[len(w.operands)-1])
		default:
			w.visit(t)
		}
	}
	w.tasks, w.operands = w.tasks[:0], w.operands[:0]
}

// retract goes back to when there were so many nodes, since a value that has failed must leave no trace.
func (w *Writer) retract(nodes int) {
	for _, value := range w.attempted {
		w.begun[value] = false
	}
	if nodes == len(w.starts)-1 {
		return
	}
	w.out, w.starts = w.out[:w.starts[nodes]], w.starts[:nodes+1]
	maps.DeleteFunc(w.seen, func(_ object, node uint32) bool { return int(node) >= nodes })
	w.rehash(len(w.table))
}

func (w *Writer) visit(t task) {
	if node, ok := w.seen[t.object]; ok {
		w.operands = append(w.operands, uint64(node))
	} else if w.failed = w.weak && t.kind == visitSource; !w.failed {
		w.tasks = append(w.tasks, task{kind: remember, object: t.object})
		from := len(w.tasks)
		t.describe(w, t.object.value)
		slices.Reverse(w.tasks[from:])
	}
}

// apply writes a node of the latest operands, once the top-level values that its code reaches have been written.
func (w *Writer) apply(index int) {
	f := &w.catalogue.forms[index]
	for _, value := range f.Reaches {
		if f.role != defines && !w.begun[value] {
			w.Form(index)
			w.define(value)
			return
		}
	}
	w.out = binary.AppendUvarint(w.out, uint64(index))
	rest := len(w.operands) - len(f.written)
	for i, word := range w.operands[rest:] {
		switch w.catalogue.types[f.written[i]].layout {
		case asInt:
			w.out = binary.AppendVarint(w.out, int64(word))
		case asFloat:
			w.out = binary.LittleEndian.AppendUint64(w.out, word)
		default:
			w.out = binary.AppendUvarint(w.out, word)
		}
	}
	w.operands = w.operands[:rest]
	w.endNode(f.role)
}

// endNode makes an operand of the node whose bytes have just been appended, or of an earlier one that is equal.
func (w *Writer) endNode(r role) {
	node := len(w.starts) - 1
	w.starts = append(w.starts, len(w.out))
	if 2*node >= len(w.table) {
		w.rehash(4 * len(w.table))
	}
	if r == makesData || r == makesText {
		if slot := w.slot(node); *slot == 0 {
			*slot = uint32(node) + 1
		} else {
			w.out, w.starts, node = w.out[:w.starts[node]], w.starts[:node+1], int(*slot-1)
		}
	}
	if r != defines {
		w.operands = append(w.operands, uint64(node))
	}
}

var seed = maphash.MakeSeed()

// slot gives the place in the table that holds a node with the same bytes, or else an empty one.
func (w *Writer) slot(node int) *uint32 {
	text, mask := w.out[w.starts[node]:w.starts[node+1]], uint64(len(w.table)-1)
	for i := maphash.Bytes(seed, text); ; i++ {
		if slot := &w.table[i&mask]; *slot == 0 || bytes.Equal(text, w.out[w.starts[*slot-1]:w.starts[*slot]]) {
			return slot
		}
	}
}

func (w *Writer) rehash(size int) {
	old := w.table
	w.table = make([]uint32, size)
	for _, entry := range old {
		if entry != 0 && int(entry) < len(w.starts) {
			*w.slot(int(entry - 1)) = entry
		}
	}
}
