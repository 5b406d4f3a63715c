package wire

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// An Error says why a text is not the JSON that was wanted.
type Error struct {
	Path  string // where the wrong value is, such as "rows[2].name"; "" for the whole text
	Cause string
	Cut   bool // the text is the start of some JSON, but ends too soon
	// Offset is where in the text the fault is, in bytes.
	Offset int
}

func (e *Error) Error() string {
	if e.Path == "" {
		return e.Cause
	}
	return e.Path + ": " + e.Cause
}

type fault struct {
	kind faultKind
	at   int
	text string
}

type faultKind uint8

const (
	badSyntax faultKind = iota + 1 // text is the cause
	cutShort
	tooDeep
	wrongType  // text is what was expected
	wrongValue // text is the cause
)

// Failed reports whether there has been a fault.
func (r *Reader) Failed() bool { return r.fault.kind != 0 }

// Fail refuses the value at an Offset, unless there has been a fault already.
func (r *Reader) Fail(offset int, cause string) {
	r.stop(fault{kind: wrongValue, at: offset, text: cause})
}

// Expected is Fail for a value that is not what want describes, such as "an Int".
func (r *Reader) Expected(offset int, want string) {
	r.stop(fault{kind: wrongType, at: offset, text: want})
}

func (r *Reader) stop(f fault) {
	if !r.Failed() {
		r.fault = f
	}
	r.pos = len(r.data)
}

func (r *Reader) malformed(want string) {
	if r.pos == len(r.data) {
		r.stop(fault{kind: cutShort})
		return
	}
	r.stop(fault{kind: badSyntax, at: r.pos, text: "expected " + want + ", found " + describe(r.data[r.pos:])})
}

func (r *Reader) malformedWord() {
	for _, word := range []string{"null", "true", "false", "NaN", "Infinity"} {
		if bytes.HasPrefix([]byte(word), r.data[r.pos:]) {
			r.pos = len(r.data)
		}
	}
	r.malformed("a value")
}

// describe names the character that text starts with.
func describe(text []byte) string {
	switch c, size := utf8.DecodeRune(text); {
	case c == utf8.RuneError && size == 1:
		return fmt.Sprintf("the byte 0x%02X, which is not valid UTF-8", text[0])
	case strings.ContainsRune("“”„‘’", c):
		return fmt.Sprintf(`the curly quote %c (JSON needs a straight ")`, c)
	case c == '\'':
		return `a single quote (JSON needs ")`
	case c == '\u00a0' || c == '\u202f':
		return fmt.Sprintf("a non-breaking space (%U)", c)
	case !unicode.IsPrint(c):
		return fmt.Sprintf("the character %U", c)
	default:
		return strconv.QuoteRune(c)
	}
}

// explain reads the text again without a type, since a text that is not JSON should be refused as that.
func (r *Reader) explain() *Error {
	again := Reader{data: r.data}
	again.Skip()
	if again.Offset() < len(r.data) {
		again.malformed("nothing more")
	}
	f := r.fault
	if again.Failed() {
		f = again.fault
	}
	switch f.kind {
	case cutShort:
		return &Error{Cause: "not JSON: it ends in the middle of a value", Cut: true, Offset: len(r.data)}
	case tooDeep:
		return &Error{Cause: fmt.Sprintf("arrays and objects are nested more than %d deep", maxDepth), Offset: f.at}
	case badSyntax:
		return &Error{Cause: fmt.Sprintf("not JSON: at column %d, %s", 1+utf8.RuneCount(r.data[:f.at]), f.text), Offset: f.at}
	}
	again.Reset(r.data)
	var steps []string
	again.find(f.at, &steps)
	if f.kind == wrongType {
		f.text = "expected " + f.text + ", found " + again.summary()
	}
	if len(steps) > maxPathSteps {
		steps = append(steps[:maxPathSteps/2], "...", strings.Join(steps[len(steps)-maxPathSteps/2:], ""))
	}
	return &Error{Path: strings.TrimPrefix(strings.Join(steps, ""), "."), Cause: f.text, Offset: f.at}
}

// Past these sizes, a message leaves something out.
const (
	maxPathSteps = 12
	maxExcerpt   = 40
)

// find reads one value, but stops before the part that starts at offset, if it holds one, with the way there in steps.
func (r *Reader) find(offset int, steps *[]string) (found bool) {
	enter := func(step string) bool {
		*steps = append(*steps, step)
		if r.find(offset, steps) {
			return true
		}
		*steps = (*steps)[:len(*steps)-1]
		return false
	}
	switch {
	case r.Offset() >= offset:
		return true
	case r.Peek() == '[':
		for i, ok := 0, r.Array(); ok; i, ok = i+1, r.NextItem() {
			if enter("[" + strconv.Itoa(i) + "]") {
				return true
			}
		}
	case r.Peek() == '{':
		for key, ok := r.Object(); ok; key, ok = r.NextKey() {
			if enter("." + Excerpt(key)) {
				return true
			}
		}
	default:
		r.Skip()
	}
	return false
}

// summary reads a value and describes it.
func (r *Reader) summary() string {
	start := r.Offset()
	if r.Peek() != '[' {
		r.Skip()
		return Excerpt(r.data[start:r.pos])
	}
	size := 0
	for ok := r.Array(); ok; ok = r.NextItem() {
		r.Skip()
		size++
	}
	return arrayOf(size)
}

// Excerpt makes text from the input fit for a message: short, and with nothing that a terminal would obey.
func Excerpt(text []byte) string {
	var b strings.Builder
	for _, c := range string(text[:min(len(text), 2*maxExcerpt)]) {
		switch {
		case b.Len() >= maxExcerpt:
			return b.String() + "..."
		case unicode.IsPrint(c):
			b.WriteRune(c)
		default:
			fmt.Fprintf(&b, `\u%04x`, c)
		}
	}
	return b.String()
}
