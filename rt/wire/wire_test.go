package wire

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"
)

var (
	shapeCtors = []Ctor{{"dot", false}, {"line", true}, {"box", true}}
	boxFields  = []Field{{"name", false}, {"weight", true}, {"parts", true}}
)

// shape decodes data Shape = dot | line Int Nat | box { name : String, weight : Maybe Float, parts : Maybe (List Shape) }.
func shape(r *Reader) (text string) {
	switch r.Ctor(shapeCtors) {
	case 0:
		return "dot"
	case 1:
		t := r.Tuple(2)
		a := r.Int()
		r.Comma(t)
		text = fmt.Sprint("line ", a, r.Nat())
		r.EndTuple(t)
	case 2:
		var parts [3]string
		for rec := r.Record(boxFields); r.NextField(&rec); {
			switch {
			case rec.Index == 0:
				parts[0] = r.Text()
			case r.Null():
			case rec.Index == 1:
				parts[1] = fmt.Sprint(r.Float())
			default:
				for ok := r.Array(); ok; ok = r.NextItem() {
					parts[2] += shape(r) + ";"
				}
			}
		}
		text = fmt.Sprintf("box %q", parts)
	}
	r.EndCtor()
	return text
}

var shapeCases = []struct{ text, want string }{
	{` "dot" `, "dot"},
	{`{ "line" : [ -9223372036854775808 , 9223372036854775807 ] }`, "line -9223372036854775808 9223372036854775807"},
	{`{"line":[-0,12.50e1]}`, "line 0 125"},
	{`{"box":{"parts":["dot"],"other":[{}],"n\u0061me":"\ud83d\ude00\n\/é"}}`, `box ["😀\n/é" "" "dot;"]`},
	{`{"box":{"\ud83d":["\ud83d\n",NaN,-Infinity],"name":"","weight":-Infinity}}`, `box ["" "-Inf" ""]`},
	{`{"box":{"name":"","weight":"-Infinity","parts":null}}`, `box ["" "-Inf" ""]`},

	{`"line"`, `expected "dot", {"line":...} or {"box":...}, found "line"`},
	{`{"line":[1]}`, "line: expected an array of 2 items, found an array of 1 item"},
	{`{"line":[1,2,3]}`, "line: expected an array of 2 items, found an array of 3 items"},
	{`{"line":[1,2],"dot":1}`, "dot: a constructor's object must have only one key"},
	{`{"line":[1.5,2]}`, "line[0]: expected an Int, which is a whole number, found 1.5"},
	{`{"line":[9223372036854775808,2]}`, "line[0]: expected an Int, which fits in 64 bits, found 9223372036854775808"},
	{`{"line":[1e99999999999999999999,2]}`, "line[0]: expected an Int, which fits in 64 bits, found 1e99999999999999999999"},
	{`{"line":[1,-2]}`, "line[1]: expected a Nat, which is not negative, found -2"},
	{`{"box":{"weight":1}}`, `box: the field "name" is missing`},
	{`{"box":{"name":"a","name":"b"}}`, "box.name: this field is given twice"},
	{`{"box":{"name":"a","weight":1e999}}`, "box.weight: expected a Float, which is at most about 1.8e308, found 1e999"},
	{`{"box":{"name":"a","parts":["dot",{"box":{"name":7}}]}}`, "box.parts[1].box.name: expected a String, found 7"},
	{`"` + strings.Repeat("x", 99) + `"`, `expected "dot", {"line":...} or {"box":...}, found "` + strings.Repeat("x", 39) + "..."},

	{`{"line":["x",2] oops`, "not JSON: at column 17, expected ',' or '}', found 'o'"},
	{`"dot" "dot"`, `not JSON: at column 7, expected nothing more, found '"'`},
	{`{"line":[01,2]}`, "not JSON: at column 10, a number starts with a needless 0"},
	{`{"line":[1,2,]}`, "not JSON: at column 14, expected a value, found ']'"},
	{`{“line”:1}`, `not JSON: at column 2, expected a key in double quotes, found the curly quote “ (JSON needs a straight ")`},
	{"\u00a0\"dot\"", "not JSON: at column 1, expected a value, found a non-breaking space (U+00A0)"},
	{"\"caf\xe9 \"", "not JSON: at column 5, a string holds the byte 0xE9, which is not valid UTF-8"},
	{"\"\x1b\"", "not JSON: at column 2, a string holds the character U+001B, which must be escaped"},
	{`{"box":{"name":"\ud83d!"}}`, "box.name: a string holds half of a surrogate pair"},
	{`{"box":{"name":"\ude00\ud83d\ude00"}}`, "box.name: a string holds half of a surrogate pair"},
	{`{"box":{"name":NaN}}`, "box.name: expected a String, found NaN"},
	{`"\q"`, `not JSON: at column 3, expected an escape such as \n or \\, found 'q'`},
	{strings.Repeat("[", maxDepth+1), "arrays and objects are nested more than 10000 deep"},
}

func TestDecode(t *testing.T) {
	for _, c := range shapeCases {
		got, err := Unmarshal([]byte(c.text), shape)
		if err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("%.60s\n got %s\nwant %s", c.text, got, c.want)
		}
	}
}

func TestEveryPrefixIsCut(t *testing.T) {
	const text = `{"box":{"name":"é😀\n\ud83d\ude00","weight":-1.5e+3,"x":[true,false,null]}}`
	for n := range len(text) {
		_, err := Unmarshal([]byte(text[:n]), shape)
		if fault := new(Error); !errors.As(err, &fault) || !fault.Cut {
			t.Errorf("%s: got %v", text[:n], err)
		}
	}
}

func TestWideRecord(t *testing.T) {
	var fields []Field
	var members []string
	for i := range 70 {
		fields = append(fields, Field{Name: fmt.Sprint("f", i)})
		members = append(members, fmt.Sprintf(`"f%d":1`, i))
	}
	sum := func(r *Reader) (n int64) {
		for rec := r.Record(fields); r.NextField(&rec); {
			n += r.Int()
		}
		return n
	}
	if n, err := Unmarshal([]byte("{"+strings.Join(members, ",")+"}"), sum); n != 70 {
		t.Errorf("got %d, %v", n, err)
	}
	if _, err := Unmarshal([]byte("{"+strings.Join(members[:69], ",")+"}"), sum); fmt.Sprint(err) != `the field "f69" is missing` {
		t.Errorf("got %v", err)
	}
}

func TestScalarsComeBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		n := int64(random.Uint64()) >> random.IntN(64)
		if got, err := Unmarshal(AppendInt(nil, n), (*Reader).Int); got != n {
			t.Fatalf("%d came back as %d, %v", n, got, err)
		}
		for _, x := range []float64{math.Float64frombits(random.Uint64()), float64(n), float64(n) / 1e6} {
			got, err := Unmarshal(AppendFloat(nil, x), (*Reader).Float)
			if math.Float64bits(got) != math.Float64bits(x) && (!math.IsNaN(x) || !math.IsNaN(got)) {
				t.Fatalf("%v came back as %v, %v", x, got, err)
			}
		}
		c := []rune(string(random.Int32N(utf8.MaxRune >> random.IntN(16))))[0]
		if got, err := Unmarshal(AppendChar(nil, c), (*Reader).Char); got != c || err != nil {
			t.Fatalf("%q came back as %q, %v", c, got, err)
		}
	}
}

func TestAppend(t *testing.T) {
	var b []byte
	for _, x := range []float64{3, math.Copysign(0, -1), 0.1, 1e16, 1e-5, math.Inf(1), math.NaN()} {
		b = append(AppendFloat(b, x), ' ')
	}
	b = AppendText(b, "a\"\\/\n\x00\u2028\xffé")
	if want := `3.0 -0.0 0.1 1e+16 1e-05 "Infinity" "NaN" "a\"\\/\n\u0000\u2028\ufffdé"`; string(b) != want {
		t.Errorf(" got %s\nwant %s", b, want)
	}
}

func TestNoAllocations(t *testing.T) {
	text, r, out := []byte(`{"weight":2.5,"x":["\n",{}],"name":"é\t","parts":9223372036854775807}`), new(Reader), make([]byte, 0, 99)
	allocations := testing.AllocsPerRun(10, func() {
		r.Reset(text)
		rec := r.Record(boxFields)
		for r.NextField(&rec) {
			switch rec.Index {
			case 0:
				r.Bytes()
			case 1:
				AppendChar(AppendFloat(out, r.Float()), 'é')
			case 2:
				AppendInt(out, r.Int())
			}
		}
	})
	if err := r.End(); err != nil || allocations != 0 {
		t.Errorf("%v allocations, error %v", allocations, err)
	}
}

// FuzzReader compares the Reader with encoding/json, which differs only in that it replaces what is not Unicode,
// and has no words for numbers that are not finite.
func FuzzReader(f *testing.F) {
	for _, c := range shapeCases {
		f.Add([]byte(c.text[:min(len(c.text), 100)]))
	}
	notFinite := regexp.MustCompile(`NaN|-?Infinity`)
	for _, number := range strings.Fields("-1200.0e-2 -0 -0.0 0.1 45.868 1. 01 .5 1.5.2 0.00000000000001 999999999999999 9007199254740993.5") {
		f.Add([]byte(number))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		_, err := Unmarshal(text, func(r *Reader) bool { r.Skip(); return true })
		if err != nil && !utf8.Valid(text) {
			return
		}
		if json.Valid(notFinite.ReplaceAll(text, []byte(" 0 "))) != (err == nil) {
			t.Fatalf("encoding/json disagrees with %v", err)
		}
		if _, shapeErr := Unmarshal(text, shape); err != nil && fmt.Sprint(shapeErr) != err.Error() {
			t.Fatalf("the fault is %v, but with a type it is %v", err, shapeErr)
		}
		var want string
		if got, err := Unmarshal(text, (*Reader).Text); err == nil && (json.Unmarshal(text, &want) != nil || got != want) {
			t.Fatalf("got %q, want %q", got, want)
		}
		var number float64
		if got, err := Unmarshal(text, (*Reader).Float); json.Unmarshal(text, &number) == nil && !bytes.Contains(text, []byte("null")) &&
			(err != nil || math.Float64bits(got) != math.Float64bits(number)) {
			t.Fatalf("got %v, %v, want %v", got, err, number)
		}
		if exact, ok := new(big.Rat).SetString(string(bytes.TrimSpace(text))); ok && err == nil {
			n, err := Unmarshal(text, (*Reader).Int)
			if fits := exact.IsInt() && exact.Num().IsInt64(); fits != (err == nil) || fits && n != exact.Num().Int64() {
				t.Fatalf("got %d, %v", n, err)
			}
		}
	})
}
