package coverage

import (
	"strconv"
	"strings"

	"rizzo2go/internal/ir/typed"
)

// A shape is a pattern without its variables. A nil shape matches everything.
type shape struct {
	form  form
	parts []*shape
	ctor  *typed.Ctor    // of a constructed
	value typed.Constant // of a scalar
	kind  typed.Kind     // of a scalar
	// A natural matches n, and if open, all above it.
	n    uint64
	open bool
}

type form uint8

const (
	tuple form = iota
	signal
	constructed
	scalar
	natural
)

// unmatchable is above every Nat. It stands for a negative literal.
const unmatchable = 1 << 63

// shapeOf adds the number of patterns in p to size.
func shapeOf(pattern typed.Pattern, size *int) *shape {
	*size++
	all := func(patterns ...typed.Pattern) (shapes []*shape) {
		for _, p := range patterns {
			shapes = append(shapes, shapeOf(p, size))
		}
		return shapes
	}
	switch p := pattern.(type) {
	case *typed.PatTuple:
		return &shape{form: tuple, parts: all(p.Items...)}
	case *typed.PatSignal:
		return &shape{form: signal, parts: all(p.Head)}
	case *typed.PatCtor:
		return &shape{form: constructed, ctor: p.Ctor, parts: all(p.Args...)}
	case *typed.PatSuc:
		return shapeOf(p.Pred, size).successor()
	case *typed.PatLiteral:
		switch p.Type.Kind {
		case typed.KindNat:
			return &shape{form: natural, n: min(uint64(p.Value.Int), unmatchable)}
		case typed.KindFloat:
			return &shape{form: scalar, kind: typed.KindFloat, value: typed.Constant{Float: p.Value.Float}}
		}
		return &shape{form: scalar, kind: p.Type.Kind, value: typed.Constant{Int: p.Value.Int, Text: p.Value.Text}}
	}
	return nil
}

// recShapes gives an arm of rec as two columns: the subject, and for a Nat the result at its predecessor.
func recShapes(pattern typed.Pattern, size *int) []*shape {
	p, ok := pattern.(*typed.PatSuc)
	if !ok {
		return []*shape{shapeOf(pattern, size), nil}
	}
	pair := shapeOf(p.Pred, size).partsOr(2)
	return []*shape{pair[0].successor(), pair[1]}
}

func (s *shape) partsOr(wildcards int) []*shape {
	if s == nil {
		return make([]*shape, wildcards)
	}
	return s.parts
}

func (s *shape) successor() *shape {
	if s == nil {
		return &shape{form: natural, n: 1, open: true}
	}
	return &shape{form: natural, n: s.n + 1, open: s.open}
}

func (s *shape) predecessor() *shape {
	if s == nil || s.n == 0 {
		return nil
	}
	return &shape{form: natural, n: s.n - 1, open: s.open}
}

// nthScalar counts through the scalars of a kind, starting with those that make good examples.
func nthScalar(kind typed.Kind, n int) *shape {
	s := &shape{form: scalar, kind: kind}
	switch kind {
	case typed.KindFloat:
		s.value.Float = float64(n)
	case typed.KindChar:
		s.value.Int = int64('a' + n)
	case typed.KindString:
		if n > 0 {
			s.value.Text = strconv.Itoa(n)
		}
	default:
		s.value.Int = int64(n)
	}
	return s
}

func (s *shape) scalarText() string {
	switch s.kind {
	case typed.KindFloat:
		return strconv.FormatFloat(s.value.Float, 'f', 1, 64)
	case typed.KindChar:
		return strconv.QuoteRune(rune(s.value.Int))
	case typed.KindString:
		return strconv.Quote(s.value.Text)
	}
	return strconv.FormatInt(s.value.Int, 10)
}

// maxSucs is the longest chain of suc that an example spells out.
const maxSucs = 3

// text gives the shape as a pattern, in brackets if it is an argument and needs them.
func (s *shape) text(list *typed.Data, argument bool) string {
	if s == nil {
		return "_"
	}
	join := func(parts []*shape, separator string, arguments bool) string {
		var texts []string
		for _, part := range parts {
			texts = append(texts, part.text(list, arguments))
		}
		return strings.Join(texts, separator)
	}
	var text string
	switch {
	case s.form == scalar:
		return s.scalarText()
	case s.form == tuple:
		return "(" + join(s.parts, ", ", false) + ")"
	case s.form == natural && s.open && s.n == 0:
		return "_"
	case s.form == natural && (!s.open || s.n > maxSucs):
		return strconv.FormatUint(s.n, 10)
	case s.form == natural:
		text = "suc " + s.predecessor().text(list, true)
	case s.form == signal:
		text = s.parts[0].text(list, false) + " :: _"
	default:
		if items, ok := s.items(list); ok {
			return "[" + join(items, ", ", false) + "]"
		}
		if len(s.parts) == 0 {
			return s.ctor.Name
		}
		text = s.ctor.Name + " " + join(s.parts, " ", true)
	}
	if argument {
		return "(" + text + ")"
	}
	return text
}

// items gives the elements of a list of known length.
func (s *shape) items(list *typed.Data) (items []*shape, ok bool) {
	for ; s != nil && s.ctor.Data == list; s = s.parts[1] {
		if len(s.parts) == 0 {
			return items, true
		}
		items = append(items, s.parts[0])
	}
	return nil, false
}
