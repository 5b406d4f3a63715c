package front

import (
	"fmt"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/tools/txtar"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
)

func mustParse(t *testing.T, src string) *syntax.File {
	t.Helper()
	f, ds := Parse("a.rizzo", []byte(src))
	if len(ds) > 0 {
		t.Fatalf("refused:\n%s", diag.Text(ds))
	}
	return f
}

func wantOneError(t *testing.T, src, want string) {
	t.Helper()
	_, ds := Parse("a.rizzo", []byte(src))
	if len(ds) != 1 || !strings.Contains(ds[0].Error(), want) {
		t.Errorf("want one error with %q, got:\n%s", want, diag.Text(ds))
	}
}

func encode(t *testing.T, e wideEncoding, text string) string {
	t.Helper()
	encoded, err := e.codec.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const clean = "-- größe\nf = λx. größe x\n  where\n    größe _ = \"😀\"\n    y = 2\n"
	crlf := strings.ReplaceAll(clean, "\n", "\r\n")
	want := syntax.Dump(mustParse(t, clean))
	for name, src := range map[string]string{
		"byte-order mark":      "\uFEFF" + clean,
		"CRLF":                 crlf,
		"CR":                   strings.ReplaceAll(clean, "\n", "\r"),
		"no final newline":     strings.TrimSuffix(clean, "\n"),
		"tabs":                 strings.ReplaceAll(clean, "  ", "\t"),
		"one name decomposed":  strings.Replace(clean, "größe _", "gro\u0308ße _", 1),
		"UTF-16LE":             encode(t, utf16LE, "\uFEFF"+crlf),
		"UTF-16BE":             encode(t, utf16BE, "\uFEFF"+clean),
		"UTF-16LE and no mark": encode(t, utf16LE, clean),
		"UTF-16BE and no mark": encode(t, utf16BE, clean),
		"UTF-32LE":             encode(t, utf32LE, "\uFEFF"+clean),
		"UTF-32BE":             encode(t, utf32BE, "\uFEFF"+clean),
	} {
		t.Run(name, func(t *testing.T) {
			if got := syntax.Dump(mustParse(t, src)); got != want {
				t.Errorf("got %swant %s", got, want)
			}
		})
	}
}

func TestFilesThatAreNotText(t *testing.T) {
	wide := encode(t, utf16LE, "\uFEFFa = 1\nb = \"😀")
	wantOneError(t, "a = 1\r\nb = \"gr\xf6\xdfe\"\r\n", "a.rizzo:2:8: error: the file is not valid UTF-8: byte 0xF6")
	wantOneError(t, wide[:len(wide)-2], "a.rizzo:2:6: error: the file starts as UTF-16, but is damaged")
	wantOneError(t, wide[:len(wide)-5], "a.rizzo:2:5: error: the file starts as UTF-16, but is damaged")
	wantOneError(t, "\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00\x00\xff", "NUL byte")
	wantOneError(t, "a = 1\n\uFEFFb = 2\n", "a.rizzo:2:1: error: U+FEFF (byte-order mark)")
}

func TestLimits(t *testing.T) {
	// Each shape is before × n, then middle, then after × n.
	for _, shape := range []struct{ start, before, middle, after string }{
		{"a = ", "(", "1", ")"},
		{"a = ", "[", "", "]"},
		{"a = ", "1 + ", "1", ""},
		{"a = ", "1 :: ", "never", ""},
		{"a = ", "- ", "1", ""},
		{"a = ", "let x = 1 in ", "x", ""},
		{"a = ", "\\x -> ", "x", ""},
		{"a = ", "if x then 1 else ", "2", ""},
		{"a = r", ".x", "", ""},
		{"a = f", " x", "", ""},
		{"a = (1", ", 1", ", 1)", ""},
		{"a ", "(", "x", ")"},
		{"a : ", "Int -> ", "Int", ""},
		{"a : ", "Int + ", "Int", ""},
		{"a : ", "(", "Int", ")"},
	} {
		t.Run(shape.start+shape.before, func(t *testing.T) {
			build := func(n int) string {
				src := shape.start + strings.Repeat(shape.before, n) + shape.middle + strings.Repeat(shape.after, n)
				if shape.start == "a " {
					src += " = 1"
				}
				return src + "\nb = 2\n"
			}
			mustParse(t, build(MaxDepth-10))
			wantOneError(t, build(MaxDepth+1), "limit")
			wantOneError(t, build(50*MaxDepth), "limit")
		})
	}
	wantOneError(t, "a = 1"+strings.Repeat(" where a = 1", 5*MaxDepth), "limit")
	wantOneError(t, "a = "+strings.Repeat("case x of y -> ", 5*MaxDepth)+"1", "limit")
	wantOneError(t, strings.Repeat(" ", MaxFileSize+1), "larger than the limit of 4 MiB")

	if _, ds := Parse("a.rizzo", []byte(strings.Repeat("a = )\n", 10_000))); len(ds) != maxErrors {
		t.Errorf("got %d errors, want %d", len(ds), maxErrors)
	}
}

func manyLines(n int) string {
	var b strings.Builder
	for i := range n / 4 {
		fmt.Fprintf(&b, "-- Step %d.\nf%[1]d : Int -> Sig Int\nf%[1]d n = n :: (g |> wait k)\n  where g m = f%[1]d (n + m * 2)\n", i)
	}
	return b.String()
}

func longList(n int) string { return "a = [0" + strings.Repeat(", 1", n-1) + "]" }

func TestLongButFlatIsFine(t *testing.T) {
	if got := len(mustParse(t, manyLines(10_000)).Decls); got != 5000 {
		t.Errorf("got %d declarations, want 5000", got)
	}
	if got := len(mustParse(t, longList(10_000)).Decls[0].(*syntax.Binding).Clauses[0].Body.(*syntax.List).Items); got != 10_000 {
		t.Errorf("got %d items, want 10000", got)
	}
	mustParse(t, "a = let\n"+strings.Repeat("  x = 1\n", 10_000)+"  in x")
}

func BenchmarkParse(b *testing.B) {
	for _, n := range []int{1000, 10_000} {
		for _, shape := range []struct{ name, src string }{{"lines", manyLines(n)}, {"list", longList(n)}} {
			b.Run(fmt.Sprint(shape.name, "/", n), func(b *testing.B) {
				for b.Loop() {
					Parse("a.rizzo", []byte(shape.src))
				}
			})
		}
	}
}

func TestDocComments(t *testing.T) {
	f := mustParse(t, `-- The module.

-- Not this.

-- First.
--   Second.
f : Int -- nor this
f = 1

{- A type
   of two lines. -}
data T
  -- One.
  = a
  | b
    { x : Int
    -- Two.
    , y : Int }
`)
	data := f.Decls[2].(*syntax.Data)
	got := fmt.Sprintf("%q", []string{
		f.Doc, f.Decls[0].(*syntax.Signature).Doc, f.Decls[1].(*syntax.Binding).Doc, data.Doc, data.Ctors[0].Doc, data.Ctors[1].Doc, data.Ctors[1].Fields[1].Doc,
	})
	if want := `["The module." "First.\n  Second." "" "A type\nof two lines." "One." "" "Two."]`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// FuzzParse checks what later passes rely on: spans nest, and a Bad node comes with an error.
func FuzzParse(f *testing.F) {
	for _, folder := range []string{"trees", "errors", "recovery"} {
		sources(f, folder, func(source txtar.File, _ *txtar.File) { f.Add(source.Data) })
	}
	f.Fuzz(func(t *testing.T, src []byte) {
		file, ds := Parse("a.rizzo", src)
		if text := diag.Text(ds); !utf8.ValidString(text) || strings.ContainsAny(text, "\x1b\x00\r") {
			t.Errorf("unfit for a terminal: %q", text)
		}
		for _, d := range ds {
			if d.Message == "" || d.Span.File == nil {
				t.Errorf("incomplete diagnostic %#v", d)
			}
		}
		var check func(n syntax.Node, outer diag.Span)
		check = func(n syntax.Node, outer diag.Span) {
			switch n.(type) {
			case *syntax.BadDecl, *syntax.BadExpr, *syntax.BadType:
				if len(ds) == 0 {
					t.Errorf("%T without an error", n)
				}
			}
			if at := n.At(); at.Start < outer.Start || at.End > outer.End || at.Start > at.End {
				t.Errorf("%T at %d-%d is outside %d-%d", n, at.Start, at.End, outer.Start, outer.End)
			}
			syntax.Children(n, func(child syntax.Node) { check(child, n.At()) })
		}
		for _, d := range file.Decls {
			check(d, diag.Span{End: len(file.Source.Text)})
		}
	})
}
