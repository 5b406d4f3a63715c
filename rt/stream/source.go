package stream

import (
	"errors"
	"io"
	"os"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"rizzo2go/rt/internal/emit"
	"rizzo2go/rt/internal/record"
	"rizzo2go/rt/internal/saving"
)

// A batch holds records without pointers into them, so that Go's collector has nothing to do.
type batch struct {
	items []item
	data  []byte
	marks []saving.Mark // under --state, the point after each item
	_     padding
}

// padding keeps a small value that one stage writes for each event off the cache lines of those that other stages use.
// Without it, two cores are no faster than one.
type padding [128]byte

// An item is a record or a fault.
type item struct {
	time            int64
	line            int
	key, value, end int32 // where its key and its value start in the batch, and where they end
	input           int32
	kind            record.Kind
	fault           *record.Fault
}

func (b *batch) add(rec *record.Record) {
	b.items = slices.Grow(b.items, 1)[:len(b.items)+1]
	it, start := &b.items[len(b.items)-1], len(b.data)
	b.data = append(append(b.data, rec.Key...), rec.Value...)
	it.time, it.line, it.input, it.kind, it.fault = rec.Time, rec.Line, int32(rec.Input), rec.Kind, nil
	it.key, it.value, it.end = int32(start), int32(start+len(rec.Key)), int32(len(b.data))
}

// A batch or a round is handed on when it has this many events or bytes.
const (
	fullCount = 2048
	fullSize  = 256 << 10
)

var batches = sync.Pool{New: func() any { return new(batch) }}

func newBatch() *batch {
	b := batches.Get().(*batch)
	b.items, b.data, b.marks = reclaim(b.items), reclaim(b.data), reclaim(b.marks)
	return b
}

// reclaim empties a buffer that another core has read. Clearing it takes its memory back in one sweep, which is several
// times quicker than line by line as it is filled.
func reclaim[T any](used []T) []T {
	clear(used)
	return used[:0]
}

// A source is one file. Its goroutine reads ahead by a few batches.
type source struct {
	index    int
	cfg      record.Config
	path     string
	stream   io.Reader // if it has no path
	bookmark *bookmark // nil without --state

	sent             chan *batch // closed at the end
	bytesRead        atomic.Int64
	unmatched, lines int64 // may be read once sent is closed
	first            struct {
		known chan struct{}
		ms    int64
		ok    bool
	}

	// The rest belongs to the sequencer.
	pending []*batch
	next    int // in pending[0]
	ended   bool
	heard   time.Time // when the latest batch came
	jumps   jumpGuard
}

func newSource(index int, cfg record.Config) *source {
	src := &source{index: index, cfg: cfg, sent: make(chan *batch, 2)}
	src.first.known = make(chan struct{})
	return src
}

// firstTime waits for the file's first batch, and gives the time of its first event if it has one. It cannot wait for more,
// since nothing takes a batch until every file has sent one.
func (src *source) firstTime() (ms int64, ok bool) {
	<-src.first.known
	return src.first.ms, src.first.ok
}

// A reading is the goroutine of a source.
type reading struct {
	*source
	filling *batch
	arrived chan<- struct{}
	halted  <-chan struct{}
	file    io.Reader
	_       padding
	told    bool // first is known
}

var errHalted = errors.New("the run has ended")

// start reads the file, and signals arrived after each batch and at the end.
func (src *source) start(arrived chan<- struct{}, halted <-chan struct{}) {
	src.heard = time.Now()
	r := &reading{source: src, filling: newBatch(), arrived: arrived, halted: halted, file: src.stream}
	go func() {
		if err := r.readAll(); err != nil {
			r.filling.items = append(r.filling.items, item{fault: &record.Fault{File: src.cfg.Name, Cause: err.Error(), Fatal: true}})
		}
		r.flush()
		r.tellFirst()
		close(src.sent)
		r.signal()
	}()
}

func (r *reading) readAll() (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = emit.Stopped(cause)
		}
	}()
	var file *os.File
	if r.file == nil {
		if file, err = os.Open(r.path); err != nil {
			return errors.Unwrap(err)
		}
		defer file.Close()
		r.file = file
	}
	reader, err := r.newReader(file)
	if err != nil {
		return err
	}
	defer func() { r.unmatched, r.lines = reader.Unmatched, reader.Lines }()
	var rec record.Record
	for {
		err := reader.Next(&rec)
		b := r.filling
		if err == nil {
			b.add(&rec)
		} else {
			var fault *record.Fault
			if !errors.As(err, &fault) {
				if r.bookmark != nil && reader.IsText() { // so that lines which did not match are not tried again
					reader.Mark(&r.bookmark.end)
				}
				return nil
			}
			if b.items = append(b.items, item{fault: fault}); fault.Fatal {
				return nil
			}
		}
		if r.bookmark != nil {
			b.marks = slices.Grow(b.marks, 1)[:len(b.items)]
			reader.Mark(&b.marks[len(b.items)-1])
		}
		if (len(b.items) == fullCount || len(b.data) >= fullSize) && !r.flush() {
			return nil
		}
	}
}

func (r *reading) newReader(file *os.File) (*record.Reader, error) {
	if r.bookmark != nil && r.bookmark.name.Path != "" {
		return r.resume(file)
	}
	reader := record.NewReader(r, r.cfg)
	if r.bookmark != nil {
		reader.Follow(r.bookmark.habits())
	}
	return reader, nil
}

// Read hands on what it has before it may wait.
func (r *reading) Read(b []byte) (int, error) {
	if r.cfg.Live && !r.flush() {
		return 0, errHalted
	}
	n, err := r.file.Read(b)
	r.bytesRead.Add(int64(n))
	return n, err
}

func (r *reading) flush() (running bool) {
	if len(r.filling.items) == 0 {
		return true
	}
	r.tellFirst()
	select {
	case r.sent <- r.filling:
		r.filling = newBatch()
		r.signal()
		return true
	case <-r.halted:
		return false
	}
}

func (r *reading) tellFirst() {
	if r.told {
		return
	}
	if i := slices.IndexFunc(r.filling.items, func(it item) bool { return it.fault == nil }); i >= 0 {
		r.first.ms, r.first.ok = r.filling.items[i].time, true
	}
	r.told = true
	close(r.first.known)
}

func (r *reading) signal() {
	select {
	case r.arrived <- struct{}{}:
	default:
	}
}

// peek gives the item that is n after the next, or nil if that has not arrived.
func (src *source) peek(n int) *item {
	n += src.next
	for i := 0; i < len(src.pending) || src.poll(); i++ {
		items := src.pending[i].items
		if n < len(items) {
			return &items[n]
		}
		n -= len(items)
	}
	return nil
}

func (src *source) poll() bool {
	select {
	case b, ok := <-src.sent:
		if src.bookmark != nil && !src.bookmark.adopted {
			src.adopt()
		}
		if src.ended = !ok; ok {
			src.pending, src.heard = append(src.pending, b), time.Now()
		}
		return ok
	default:
		return false
	}
}

// head gives the next item, which must have arrived.
func (src *source) head() *item { return &src.pending[0].items[src.next] }

func (src *source) pop() {
	b := src.pending[0]
	if src.next++; src.next == len(b.items) {
		src.pending, src.next = append(src.pending[:0], src.pending[1:]...), 0
		batches.Put(b)
	}
}
