package diag

import (
	"strings"
	"testing"
)

func about(text, part string) Diagnostic {
	start := strings.LastIndex(text, part)
	return Diagnostic{Span: Span{NewFile("a.rizzo", text), start, start + len(part)}, Message: "wrong"}
}

func TestMarkerIsUnderItsText(t *testing.T) {
	long := strings.Repeat("é", 5000)
	for _, c := range []struct{ name, text, part, line, marker string }{
		{"tabs", "\tf\tx y", "x", "        f       x y", "                ^"},
		{"wide runes", "日本 😀 λ 語", "λ 語", "日本 😀 λ 語", "        ^^^^"},
		{"combining marks", "e\u0301 x", "x", "e\u0301 x", "  ^"},
		{"controls", "\x1b[2J\u202e x", "x", "<U+001B>[2J<U+202E> x", strings.Repeat(" ", 20) + "^"},
		{"several lines", "f abc\ndef", "abc\nde", "f abc", "  ^^^"},
		{"empty span", "f =", "", "f =", "   ^"},
		{"long line", long + "x" + long, "x", "…" + long[:2*60] + "x" + long[:2*97] + "…", strings.Repeat(" ", 61) + "^"},
		{"long span", long, long, long[:2*159] + "…", strings.Repeat("^", 160)},
	} {
		t.Run(c.name, func(t *testing.T) {
			_, got, _ := strings.Cut(Text([]Diagnostic{about(c.text, c.part)}), "\n")
			if want := "  1 | " + c.line + "\n    | " + c.marker + "\n"; got != want {
				t.Errorf("got\n%swant\n%s", got, want)
			}
		})
	}
}

func TestForms(t *testing.T) {
	d := about("a = 1\nλ <b>", "<b>")
	d.Severity, d.Notes, d.Hint = Warning, []string{"one\ntwo\a"}, "mend it"
	ds := []Diagnostic{d, {Message: "no file"}}

	var plain, asJSON strings.Builder
	if err := Write(&plain, ds); err != nil {
		t.Fatal(err)
	}
	if want := "a.rizzo:2:3: warning: wrong\n  2 | λ <b>\n    |   ^^^\n  one\n  two<U+0007>\n  hint: mend it\n\nerror: no file\n"; plain.String() != want {
		t.Errorf("got\n%swant\n%s", &plain, want)
	}
	if got := colours.render(ds); !strings.Contains(got, "\x1b[1;33m^^^\x1b[0m") {
		t.Errorf("the marker is not coloured: %q", got)
	}
	if err := WriteJSON(&asJSON, ds); err != nil {
		t.Fatal(err)
	}
	want := `{"file":"a.rizzo","line":2,"column":3,"endLine":2,"endColumn":6,"severity":"warning","message":"wrong","notes":["one\ntwo\u0007"],"hint":"mend it"}
{"severity":"error","message":"no file"}
`
	if asJSON.String() != want {
		t.Errorf("got\n%swant\n%s", &asJSON, want)
	}
}

func TestSuggest(t *testing.T) {
	candidates := []string{"scanAwait", "scan", "String", "max", "map", "y", "größe"}
	for name, want := range map[string]string{
		"scanAwiat": "scanAwait", "Strng": "String", "string": "String", "mpa": "map", "mab": "map", "grösse": "größe",
		"x": "", "filter": "", "scan": "",
	} {
		if got, ok := Suggest(name, candidates); got != want || ok != (want != "") {
			t.Errorf("Suggest(%q) = %q, %v; want %q", name, got, ok, want)
		}
	}
}
