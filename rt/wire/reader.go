package wire

// maxDepth is how deeply arrays and objects may nest.
const maxDepth = 10_000

// A Reader reads one JSON text. The zero Reader is ready for Reset.
type Reader struct {
	data    []byte
	pos     int
	depth   int
	fault   fault
	scratch []byte // the latest string that had escapes
	halved  bool   // a string has held half of a surrogate pair, which is only a fault if the string is used
}

// Unmarshal decodes a whole JSON text.
func Unmarshal[A any](data []byte, decode func(*Reader) A) (A, error) {
	var r Reader
	r.Reset(data)
	v := decode(&r)
	if err := r.End(); err != nil {
		var zero A
		return zero, err
	}
	return v, nil
}

// Reset starts on a new text, which must not change while it is being read.
func (r *Reader) Reset(data []byte) { r.data, r.pos, r.depth, r.fault = data, 0, 0, fault{} }

// End checks that the text is used up, and gives the first fault as an *Error, or nil.
func (r *Reader) End() error {
	if r.Peek(); r.pos < len(r.data) {
		r.malformed("the end of the text")
	}
	if r.Failed() {
		return r.explain()
	}
	return nil
}

// Peek gives the first byte of the next token, or 0 if there is none.
func (r *Reader) Peek() byte {
	for ; r.pos < len(r.data); r.pos++ {
		if c := r.data[r.pos]; c > ' ' || c != ' ' && c != '\t' && c != '\n' && c != '\r' {
			return c
		}
	}
	return 0
}

// Offset gives the position of the next token.
func (r *Reader) Offset() int {
	r.Peek()
	return r.pos
}

// Revisit calls read on a value that was skipped at an earlier Offset, and then goes on from where it was.
func (r *Reader) Revisit(offset int, read func(*Reader)) {
	if r.Failed() {
		return
	}
	resume := r.pos
	r.pos = offset
	if read(r); !r.Failed() {
		r.pos = resume
	}
}

func (r *Reader) accept(c byte) bool {
	if r.Peek() != c {
		return false
	}
	r.pos++
	return true
}

func (r *Reader) acceptWord(word string) bool {
	if r.Peek() != word[0] || len(r.data)-r.pos < len(word) || string(r.data[r.pos:r.pos+len(word)]) != word {
		return false
	}
	r.pos += len(word)
	return true
}

// Null reads null if that comes next, and reports whether it did.
func (r *Reader) Null() bool { return r.acceptWord("null") }

// Unit reads null.
func (r *Reader) Unit() struct{} {
	if !r.Null() {
		r.Expected(r.pos, "null")
	}
	return struct{}{}
}

// Bool reads true or false.
func (r *Reader) Bool() bool {
	if r.acceptWord("true") {
		return true
	}
	if !r.acceptWord("false") {
		r.Expected(r.pos, "true or false")
	}
	return false
}

// open enters an array or an object.
func (r *Reader) open(bracket byte) bool {
	if !r.accept(bracket) {
		return false
	}
	if r.depth++; r.depth > maxDepth {
		r.stop(fault{kind: tooDeep, at: r.pos - 1})
		return false
	}
	return true
}

func (r *Reader) close(bracket byte) bool {
	if !r.accept(bracket) {
		return false
	}
	r.depth--
	return true
}

// Array enters an array, and reports whether it has a first item. It takes null, which is how Go writes a nil slice, for
// an empty one.
func (r *Reader) Array() bool {
	if !r.open('[') {
		if !r.Null() {
			r.Expected(r.pos, "an array")
		}
		return false
	}
	return !r.close(']')
}

// NextItem follows an item, and reports whether there is another. If not, it leaves the array.
func (r *Reader) NextItem() bool {
	if r.accept(',') {
		return true
	}
	if !r.close(']') {
		r.malformed("',' or ']'")
	}
	return false
}

// Object enters an object, and gives its first key if it has one. The key is valid until the next string is read.
func (r *Reader) Object() (key []byte, ok bool) {
	if !r.open('{') {
		r.Expected(r.pos, "an object")
		return nil, false
	}
	if r.close('}') {
		return nil, false
	}
	return r.key()
}

// NextKey follows a value, and gives the next key if there is one. If not, it leaves the object.
func (r *Reader) NextKey() (key []byte, ok bool) {
	if r.accept(',') {
		return r.key()
	}
	if !r.close('}') {
		r.malformed("',' or '}'")
	}
	return nil, false
}

func (r *Reader) key() ([]byte, bool) {
	if r.Peek() != '"' {
		r.malformed("a key in double quotes")
		return nil, false
	}
	key := r.quoted()
	if !r.accept(':') {
		r.malformed("':'")
		return nil, false
	}
	return key, true
}

// Skip reads any one value.
func (r *Reader) Skip() {
	switch c := r.Peek(); {
	case c == '[':
		for ok := r.Array(); ok; ok = r.NextItem() {
			r.Skip()
		}
	case c == '{':
		for _, ok := r.Object(); ok; _, ok = r.NextKey() {
			r.Skip()
		}
	case c == '"':
		r.quoted()
	case r.notFinite() != 0:
	case startsNumber(c):
		r.number()
	case !r.Null() && !r.acceptWord("true") && !r.acceptWord("false"):
		r.malformedWord()
	}
}
