package sample

import (
	"encoding/json"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/typed"
)

// A Source makes up the JSON of values. Most are small, so that they often repeat or meet. Some are at the edges
// of their types, and some lie at or beside a constant of the program, where its behaviour is likely to change.
type Source struct {
	*rand.Rand
	types     typed.Builtins
	constants []float64
	texts     []string
	heights   heights
}

var constant = regexp.MustCompile(`"[^"\\\n]{0,40}"|\b\d{1,6}(\.\d+)?\b`)

// New takes its constants from the text of a program.
func New(types typed.Builtins, text string, seed uint64) *Source {
	s := &Source{Rand: rand.New(rand.NewPCG(seed, 1)), types: types, constants: []float64{10, 100}, heights: heights{}}
	s.texts = []string{"", "a", "b", "ab", "a b,c", "12", "-2.5", " é😀 ", "\"\\\n\x00\u2028"}
	for _, c := range constant.FindAllString(text, -1) {
		if n, err := strconv.ParseFloat(c, 64); err == nil {
			s.constants = append(s.constants, n)
		} else {
			s.texts = append(s.texts, strings.Trim(c, `"`))
		}
	}
	return s
}

// Constant gives a number that the program's text holds.
func (s *Source) Constant() float64 { return Pick(s, s.constants...) }

// Inhabited reports whether a type of plain data has a value.
func (s *Source) Inhabited(t *typed.Type) bool { return s.heights.inhabited(t) }

// Chance is true that often.
func (s *Source) Chance(percent int) bool { return s.IntN(100) < percent }

// Pick gives one of the choices.
func Pick[T any](s *Source, choices ...T) T { return choices[s.IntN(len(choices))] }

// Quoted gives the JSON of a string.
func Quoted(text string) string {
	b, _ := json.Marshal(text) // a string always has a form
	return string(b)
}

// Value gives a value of t, which must have one, with at most about size constructors.
func (s *Source) Value(t *typed.Type, size int) string {
	switch t.Kind {
	case typed.KindUnit:
		return "null"
	case typed.KindInt, typed.KindNat, typed.KindFloat:
		return s.number(t.Kind)
	case typed.KindChar:
		return Quoted(string(Pick(s, []rune("aabzA0 \n'é😀")...)))
	case typed.KindString:
		return Quoted(Pick(s, s.texts...))
	case typed.KindTuple:
		return s.array(t.Args, size)
	}
	switch {
	case t.Data == s.types.Bool:
		return Pick(s, "false", "true")
	case t.Data.Collection != nil && t.Data.Collection.Keyed:
		return s.object(t, size)
	case t.Data == s.types.List, t.Data.Collection != nil:
		return s.array(slices.Repeat(t.Args, s.length(t, size)), size)
	case t.Data == s.types.Maybe && (size <= 0 || !s.heights.inhabited(t.Args...) || s.Chance(30)):
		return "null"
	case t.Data == s.types.Maybe && interp.Nullable(t.Args[0], s.types):
		return `{"just":` + s.array(t.Args, size) + "}"
	case t.Data == s.types.Maybe:
		return s.Value(t.Args[0], size-1)
	}
	c := Pick(s, t.Data.Ctors...)
	if size <= 0 || !s.heights.inhabited(interp.FieldTypes(t, c)...) {
		c = s.heights.shallowest(t)
	}
	switch {
	case c.Record && len(t.Data.Ctors) == 1:
		return s.record(t, c, size)
	case len(c.Fields) == 0:
		return Quoted(c.Name)
	case c.Record:
		return "{" + Quoted(c.Name) + ":" + s.record(t, c, size) + "}"
	}
	return "{" + Quoted(c.Name) + ":" + s.array(interp.FieldTypes(t, c), size) + "}"
}

func (s *Source) number(kind typed.Kind) string {
	n := float64(s.IntN(10))
	switch roll := s.IntN(100); {
	case roll < 5 && kind == typed.KindFloat:
		return Pick(s, `"NaN"`, `"Infinity"`, `"-Infinity"`, "-0.0", "1e308", "5e-324", "1e21")
	case roll < 2 && kind == typed.KindInt:
		return Pick(s, "-9223372036854775808", "-9223372036854775807")
	case roll < 4:
		return Pick(s, "9223372036854775807", "9223372036854775806")
	case roll < 30:
		n = max(0, Pick(s, s.constants...)+float64(s.IntN(3)-1))
	case roll < 42 && kind != typed.KindNat:
		n = -1 - n
	}
	if kind == typed.KindFloat {
		return strconv.FormatFloat(n+Pick(s, 0, 0, 0.5, 0.1), 'g', -1, 64)
	}
	return strconv.Itoa(int(n))
}

func (s *Source) array(types []*typed.Type, size int) string {
	items := make([]string, len(types))
	for i, t := range types {
		items[i] = s.Value(t, size/2)
	}
	return "[" + strings.Join(items, ",") + "]"
}

// length gives a number of items for a List, a Set or a Map.
func (s *Source) length(t *typed.Type, size int) int {
	if !s.heights.inhabited(t.Args...) {
		return 0
	}
	return s.IntN(1 + max(0, min(size, 4)))
}

// object gives a Map, whose keys are in any order and all different.
func (s *Source) object(t *typed.Type, size int) string {
	key, value := t.Args[0], t.Args[1]
	var entries []string
	seen := map[string]bool{}
	for range s.length(t, size) {
		name := s.Value(key, size/2)
		identity := canonical(name)
		if !interp.TextKey(key, s.types) {
			name = Quoted(name)
		}
		if !seen[identity] {
			seen[identity], entries = true, append(entries, name+":"+s.Value(value, size/2))
		}
	}
	return "{" + strings.Join(entries, ",") + "}"
}

// canonical gives one text for all the ways in which Value can write a key. Two keys may have the same one.
func canonical(text string) string {
	var normal func(v any) any
	normal = func(v any) any {
		switch v := v.(type) {
		case float64:
			if v == 0 { // or -0
				return 0
			}
		case []any:
			for i := range v {
				v[i] = normal(v[i])
			}
		case map[string]any:
			for name := range v {
				if v[name] = normal(v[name]); v[name] == nil {
					delete(v, name)
				}
			}
		}
		return v
	}
	var v any
	_ = json.Unmarshal([]byte(text), &v) // Value wrote it
	b, _ := json.Marshal(normal(v))
	return string(b)
}

// record writes the fields in any order, and sometimes leaves out a Maybe.
func (s *Source) record(t *typed.Type, c *typed.Ctor, size int) string {
	var fields []string
	types := interp.FieldTypes(t, c)
	for _, i := range s.Perm(len(types)) {
		if types[i].Data != s.types.Maybe || s.Chance(85) {
			fields = append(fields, Quoted(c.Fields[i].Name)+":"+s.Value(types[i], size/2))
		}
	}
	return "{" + strings.Join(fields, ",") + "}"
}
