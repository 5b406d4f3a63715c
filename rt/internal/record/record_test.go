package record

import (
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"rizzo2go/rt/internal/stamp"
	"rizzo2go/rt/internal/text"
	"rizzo2go/rt/wire"
)

func shaped(kind wire.ShapeKind, parts ...*wire.Shape) *wire.Shape {
	return &wire.Shape{Kind: kind, Parts: parts}
}

func recordOf(names string, parts ...*wire.Shape) *wire.Shape {
	return &wire.Shape{Kind: wire.RecordShape, Names: strings.Fields(names), Parts: parts}
}

var (
	aText, anInt, aFloat = shaped(wire.TextShape), shaped(wire.IntShape), shaped(wire.FloatShape)

	sale = recordOf("shopName price note", aText, aFloat, shaped(wire.MaybeShape, aText))
)

// read gives a line for each record and each fault.
func read(src io.Reader, shape *wire.Shape, cfg Config) string {
	cfg.Inputs, cfg.Input = []Input{{"in", shape, func(r *wire.Reader) {
		if at := r.Offset(); r.Peek() == '"' && string(r.Bytes()) == "wrong" {
			r.Fail(at, "no such constructor")
		} else if r.Offset() == at {
			r.Skip()
		}
	}}}, -1
	cfg.Times, _ = stamp.New("", "", 2026, time.Time{})
	r := NewReader(src, cfg)
	var out strings.Builder
	for {
		var rec Record
		var fault *Fault
		switch err := r.Next(&rec); {
		case errors.As(err, &fault):
			if fmt.Fprintf(&out, "%d:%d: %s\n", fault.Line, fault.Column, fault.Cause); fault.Fatal {
				return out.String() + "stop\n"
			}
		case err != nil:
			return out.String()
		case cfg.Time != "" || cfg.Key != "":
			fmt.Fprintf(&out, "%d %s %s\n", rec.Time, rec.Key, rec.Value)
		default:
			fmt.Fprintf(&out, "%s\n", rec.Value)
		}
	}
}

func zipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = w.Write([]byte(text)) // a Buffer takes it all
	w.Close()
	return b.String()
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const (
		clean = "at,shopName,price,note\n2026-01-02,Café,1045.868,\n2026-01-03,Bo,0.5,\"a \"\"b\"\"\"\n"
		want  = `1767312000000  {"shopName":"Café","price":1045.868,"note":null}` + "\n" +
			`1767398400000  {"shopName":"Bo","price":0.5,"note":"a \"b\""}` + "\n"
		first  = `{"at":"2026-01-02","shopName":"Café","price":1045.868}`
		second = `{"note":"a \"b\"","Price":"0,5","shop_name":"Bo","at":1767398400,"more":["\ud83d",NaN]}`
	)
	var pretty bytes.Buffer
	_ = json.Indent(&pretty, []byte(first), "", "  ")
	crlf := strings.ReplaceAll(clean, "\n", "\r\n")
	forms := map[string]string{
		"clean": clean, "CRLF": crlf, "CR": strings.ReplaceAll(clean, "\n", "\r"), "mark": "\ufeff" + clean, "no end": strings.TrimSpace(clean),
		"tabs": strings.ReplaceAll(clean, ",", "\t"), "padded": strings.ReplaceAll(clean, ",", " , "), "gzip": zipped(clean[:30]) + zipped(clean[30:]),
		"semicolons": "sep=;\n" + strings.NewReplacer(",", ";", "1045.", "1.045,", ".", ",").Replace(clean),
		"title":      "Sales, \"January\n\nprice,,,\n" + clean, "empty rows": strings.ReplaceAll(clean, "\n", "\n\n,,,\n# a remark\n"),
		"other case": strings.Replace(clean, "at,shopName,price", "# AT,Shop Name,PRICE", 1), "short row": strings.Replace(clean, "868,", "868", 1),
		"joined":     strings.Replace(clean, "868,\n", "868,\n\ufeffat,shopName,price,note\n", 1),
		"exact wins": "Price,at,shopName,price,note\nx,2026-01-02,Café,\"1,045.868\",\n\xff,2026-01-03,Bo,+.5,\"a \"\"b\"\"\"\n",
		"lines":      first + "\n" + second, "array": "[" + first + "," + second + "]", "spread array": "[\n" + first + ",\n" + second + "\n]\n",
		"pretty": pretty.String() + "\r\n" + second,
	}
	forms["UTF-16"], _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(crlf)
	forms["UTF-16 without a mark"], _ = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(clean)
	for name, file := range forms {
		for _, live := range []bool{false, true} {
			if got := read(iotest.OneByteReader(strings.NewReader(file)), sale, Config{Time: "at", Live: live}); got != want {
				t.Errorf("%s, live %v:\n%s", name, live, got)
			}
		}
	}
}

func TestRecordsAndFaults(t *testing.T) {
	pattern := func(s string) Config { return Config{Pattern: regexp.MustCompile(s)} }
	pair := recordOf("a b", anInt, anInt)
	for _, c := range []struct {
		file  string
		shape *wire.Shape
		cfg   Config
		want  string // with * for any text within a line
	}{
		{"a,b\n1,x\n2\n3,4,5\n\"6,7\n8,9\n", pair, Config{}, `2:3: column "b": expected an Int, found "x"|3:2: the row ends after 1*|4:5: the row has 3 cells*|5:1: this quote is never closed|{"a":8,"b":9}`},
		{"a,b,c\n1,2\n1,2", pair, Config{}, `{"a":1,"b":2}|3:4: the row ends after 2*`},
		{"a,B,b_\n1,2,3\n", pair, Config{}, `1:5: columns 2 and 3, "B" and "b_", both fit "b"; pick one with --column 'b=#2'|stop`},
		{"a,B,b_\n1,2,3\n", pair, Config{Columns: map[string]string{"b": "#3"}}, `{"a":1,"b":3}`},
		{"Title\na,c\n1,2\n", pair, Config{}, `2:1: there is no column "b"; there are "a", "c"; *--column b=NAME|stop`},
		{"1;2\n3;4\n", pair, Config{}, `1:1: *--header*|stop`},
		{"1;2\n3;4\n", pair, Config{Header: []string{"b", "a"}}, `{"a":2,"b":1}|{"a":4,"b":3}`},
		{"a,b\n(7),1 200\n5.0,1e3\n1.5,0\n0,9223372036854775808\n007,８-\n", pair, Config{}, `{"a":-7,"b":1200}|{"a":5.0,"b":1e3}|4:1: *whole number*|5:3: *64 bits*|{"a":7,"b":-8}`},
		{"t;v\n0;1.234\n1;5\n", aFloat, Config{Time: "t"}, `2:3: "1.234" may have a decimal mark or a separator*--decimal=comma|stop`},
		{"t;v\n0;1.234\n1;5,5\n", aFloat, Config{Time: "t"}, `0  1234|1000  5.5`},
		{"t;v\n0;1,234\n1;5.5\n", aFloat, Config{Time: "t"}, `0  1234|1000  5.5`},
		{"t;v\n0;45,868\n", aFloat, Config{Time: "t"}, `0  45.868`},
		{"t,v\n0,\"1,234\"\n", aFloat, Config{Time: "t"}, `2:4: "1,234" may have*|stop`},
		{"t,v\n0,\"1,234\"\n1,1.234\n2,1.5\n", aFloat, Config{Time: "t", Decimal: ','}, `0  1.234|1000  1234|4:3: *expected a Float*`},
		{`{"in":"1.234"} {"in":"2,5"}`, aFloat, Config{}, `1.234|1:22: "2,5" has another decimal mark than was assumed*|stop`},
		{"Readings\nlevel\n1,5\n-inf\n1.2.3\n", aFloat, Config{}, `1.5|"-Infinity"|5:1: *expected a Float*`},
		{"price\n$11.25\n-$3\n(4.5 $)\n5 €\n1$2\n7%\n", aFloat, Config{}, `11.25|-3|-4.5|5:1: *a Float in $ like those before it*|6:1: *|7:1: *`},
		{"1.5\n2\n", aFloat, Config{Name: "x.csv"}, `1.5|2`},
		{"t,x,y\n0,1,2\n", aFloat, Config{Time: "t"}, `1:1: *say which one the input gets with --column in=NAME|stop`},
		{"t,x,y\n0,1,2\n", shaped(wire.TupleShape, anInt, aFloat), Config{Time: "t"}, `0  [1,2]`},
		{"Date,Time,n\n2026-01-02,00:00:01,4\n", anInt, Config{Time: "date+time"}, `1767312001000  4`},
		{"at,n\n2026-01-02,4\n03/04/2026,5\n", recordOf("at", anInt), Config{Time: "at"}, `1767312000000  {"at":1767312000000}|3:1: the time "03/04/2026" may have the day or the month first*|stop`},
		{"p.a,p.b,l,m\n1,2,\"[1, \"\"2\"\"]\",NA\n,,,7\n", recordOf("p l m", shaped(wire.MaybeShape, pair), shaped(wire.ListShape, anInt), shaped(wire.MaybeShape, anInt)), Config{},
			`{"p":{"a":1,"b":2},"l":[1,2],"m":null}|{"p":null,"l":[],"m":7}`},
		{"e,b\nVery Large,YES\nsmall,maybe\n", recordOf("e b", &wire.Shape{Kind: wire.EnumShape, Names: []string{"small", "veryLarge"}}, shaped(wire.BoolShape)), Config{},
			`{"e":"veryLarge","b":true}|3:7: *true or false*`},
		{"shopName,price\n\"two\r\nlines\",1\nCaf\xe9,2\n", sale, Config{}, `{"shopName":"two\nlines","price":1,"note":null}|4:4: the byte 0xE9 *--encoding*`},
		{"t,o\n0,leaf\n0,wrong\n", new(wire.Shape), Config{Time: "t"}, `0  "leaf"|3:1: no such constructor`},

		{"{\"a\":1,\"b\":\n{\"a\":2,\"b\":3}\n{\"a\":[\n{\"a\":\"4\",\"b\":5}\nnoise\n{\"a\":6,\"b\":7}", pair, Config{}, `*not JSON*|{"a":2,"b":3}|*not JSON*|{"a":4,"b":5}|5:1: not JSON*|{"a":6,"b":7}`},
		{"[\n {\n  \"a\": 1,\n  \"b\": true\n },\n {\n  \"a\": 1 \"b\": 2\n },\n {\"a\":3,\"b\":4}\n]", pair, Config{}, `4:8: key "b": expected an Int, found true|7:10: not JSON*|{"a":3,"b":4}`},
		{`{"a":1,"a":2,"b":3} {"b":1}`, pair, Config{}, `1:12: keys 1 and 2*|1:21: there is no key "a"*`},
		{`{"m":{"T":5,"id":7},"shopName":12,"price":1,"note":""}`, sale, Config{Time: "m.t", Key: "m.id"}, `5000 7 {"shopName":"12","price":1,"note":""}`},
		{"[1,2]\n[]\n[3]", shaped(wire.ListShape, anInt), Config{}, `[1,2]|[]|[3]`},
		{"[[1,2],\n[3]]", shaped(wire.ListShape, anInt), Config{}, `[1,2]|[3]`},
		{`{"t":1,"login":["x"]}`, new(wire.Shape), Config{Time: "t"}, `1000  {"login":["x"]}`},
		{`{"chan":"in","value":{"k":"x"}}` + "\n" + `{"chan":"in","key":"y","value":1}` + "\n" + `{"chan":2}`, new(wire.Shape), Config{Key: "k"}, `0 x {"k":"x"}|0 y 1|3:9: only a declared input*`},

		{"one\r\n\r\n{\"a\"\r1\n", aText, Config{}, `"one"|""|"{\"a\"\r1"`},
		{"x=1 y=2\nnone\nb is 4, x=3\nx=1 y=z\n", pair, pattern(`x=(?<a>\d) y=(?<b>\w)|b is (?<b>\d), x=(?<a>\d)`), `{"a":1,"b":2}|{"a":3,"b":4}|4:7: group "b": expected an Int*`},
		{"Bo 1\n", sale, pattern(`(?<shop_name>\w+) (?<price>\d)(?<note>!)?`), `{"shopName":"Bo","price":1,"note":null}`},
		{"keep this\nnot that\n", aText, pattern(`this`), `"keep this"`},
		{"x\n", pair, pattern(`(?<a>x)`), `0:0: --pattern: there is no group "b"*|stop`},
		{"[Sun Dec 04] a line\n", pair, Config{}, `1:1: this is neither a table nor JSON; *--pattern*|stop`},
		{"PK\x03\x04", pair, Config{}, `0:0: *workbook*|stop`},
		{zipped("a,b\n1,2\n3,45\n")[:22], pair, Config{}, `{"a":1,"b":2}|*cannot read on from here: unexpected EOF|stop`},
	} {
		want := strings.NewReplacer(`\|`, "\n", `\*`, ".*").Replace(regexp.QuoteMeta(c.want))
		if got := read(strings.NewReader(c.file), c.shape, c.cfg); !regexp.MustCompile("^" + want + "\n$").MatchString(got) {
			t.Errorf("%q gives\n%swant %s", c.file, got, c.want)
		}
	}
}

func TestCodePages(t *testing.T) {
	for name, page := range map[string]*charmap.Charmap{"cp1252": charmap.Windows1252, "Windows-1251": charmap.Windows1251, "latin9": charmap.ISO8859_15, "macintosh": charmap.Macintosh} {
		decoder, err := text.Named(name)
		if err != nil {
			t.Fatal(err)
		}
		for c := byte(0xa1); c != 0; c++ {
			if got, want := read(bytes.NewReader([]byte{'x', c}), aText, Config{Decoder: decoder}), `"x`+string(page.DecodeByte(c))+"\"\n"; got != want {
				t.Errorf("%s: %#x gives %s", name, c, got)
			}
		}
	}
}

type endless struct{}

func (endless) Read(b []byte) (int, error) { return copy(b, bytes.Repeat([]byte("x"), len(b))), nil }

func TestOverlongRecordIsSkipped(t *testing.T) {
	for start, next := range map[string]string{"shopName,price\n": "Bo,1", `{"shopName":"`: `{"shopName":"Bo","price":1}`} {
		got := read(io.MultiReader(strings.NewReader(start), io.LimitReader(endless{}, MaxSize+3*chunkSize), strings.NewReader("\n"+next)), sale, Config{})
		if !strings.HasSuffix(got, ":1: the record is longer than 64 MiB\n"+`{"shopName":"Bo","price":1,"note":null}`+"\n") || strings.Count(got, "\n") != 2 {
			t.Errorf("got %.300s", got)
		}
	}
}

func TestReadsWhatEncodingCSVWrites(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var file, want bytes.Buffer
		w := csv.NewWriter(&file)
		w.Comma, w.UseCRLF = rapid.SampledFrom([]rune(",;\t|")).Draw(t, "delimiter"), rapid.Bool().Draw(t, "CRLF")
		_ = w.Write([]string{"a", "b"})
		inner := rapid.StringOf(rapid.RuneFrom([]rune("ab \",;\t\n|é#")))
		for range rapid.IntRange(0, 5).Draw(t, "rows") {
			a, b := inner.Draw(t, "a")+"x", inner.Draw(t, "b")+`"`
			_ = w.Write([]string{a, b})
			fmt.Fprintf(&want, `{"a":%s,"b":%s}`+"\n", wire.AppendText(nil, a), wire.AppendText(nil, b))
		}
		w.Flush()
		if got := read(&file, recordOf("a b", aText, aText), Config{}); got != want.String() {
			t.Fatalf("got\n%swant\n%s", got, &want)
		}
	})
}

// FuzzReader checks that any bytes give only faults and well-formed values, however they arrive.
func FuzzReader(f *testing.F) {
	for _, seed := range []string{"shopName;price\nBo;1,5\n\"x\"\"\";2\n", "[{\"shopName\":1,\"price\":\"2\"},\n{\"a\":[", `{"chan":"in","value":1}`, "\xff\xfea\x00"} {
		f.Add(seed, uint8(0))
	}
	shapes := []*wire.Shape{sale, aFloat, aText, shaped(wire.ListShape, sale), new(wire.Shape), recordOf("a", sale), shaped(wire.UnitShape)}
	f.Fuzz(func(t *testing.T, file string, choice uint8) {
		shape, cfg := shapes[int(choice)%len(shapes)], Config{Format: Format(choice / 8 % 5)}
		got := read(strings.NewReader(file), shape, cfg)
		for line := range strings.Lines(got) {
			if line != "stop\n" && line != "\n" && !regexp.MustCompile(`^\d+:\d+: `).MatchString(line) && !strings.Contains(file, "\n") && wellFormed(cell{text: []byte(line)}) != nil {
				t.Fatalf("the value %q is not JSON", line)
			}
		}
		if again := read(iotest.OneByteReader(strings.NewReader(file)), shape, cfg); again != got {
			t.Fatalf("at once:\n%sbyte by byte:\n%s", got, again)
		}
	})
}
