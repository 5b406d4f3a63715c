package trace

import (
	"encoding/json"
	"encoding/xml"
	"errors"
	"flag"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"rizzo2go/internal/diag"
	"rizzo2go/typecheck"
)

var update = flag.Bool("update", false, "rewrite docs/trace.svg")

// A drawCase holds main.rizzo, its events, any Options as JSON, and the text that is wanted with any messages.
type drawCase map[string]string

func readCase(t *testing.T, path string) drawCase {
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	c := drawCase{"options": "{}"}
	for _, f := range archive.Files {
		c[f.Name] = string(f.Data)
	}
	return c
}

func (c drawCase) draw(t *testing.T, picture string, events io.Reader) (string, error) {
	t.Helper()
	result := typecheck.Load("main.rizzo", typecheck.Config{ReadFile: func(string) ([]byte, error) { return []byte(c["main.rizzo"]), nil }})
	if result.Program == nil {
		t.Fatal(diag.Text(result.Diagnostics))
	}
	opts := Options{To: End, SVG: picture}
	if err := json.Unmarshal([]byte(c["options"]), &opts); err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	_, err := Draw(result.Program, opts, events, &out, &out)
	return out.String(), err
}

func (c drawCase) text(t *testing.T) string {
	text, err := c.draw(t, "", strings.NewReader(c["events"]))
	if err != nil {
		text += "error: " + err.Error() + "\n"
	}
	return text
}

func (c drawCase) picture(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "trace.svg")
	if _, err := c.draw(t, path, strings.NewReader(c["events"])); err != nil {
		t.Fatal(err)
	}
	picture, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(picture)
}

func TestText(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txtar")
	if len(paths) == 0 {
		t.Fatal("there are no cases")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			if c := readCase(t, path); c.text(t) != c["want"] {
				t.Errorf("got\n%swant\n%s", c.text(t), c["want"])
			}
		})
	}
}

// values parses a picture, and gives its values in the order in which they are drawn.
func values(t *testing.T, picture string) []string {
	var parsed struct {
		Texts []struct {
			Class string `xml:"class,attr"`
			Text  string `xml:",chardata"`
		} `xml:"text"`
	}
	if err := xml.Unmarshal([]byte(picture), &parsed); err != nil {
		t.Fatal(err)
	}
	var texts []string
	for _, text := range parsed.Texts {
		if text.Class == "value" {
			texts = append(texts, text.Text)
		}
	}
	return texts
}

func TestPictureHasThePapersValues(t *testing.T) {
	c := readCase(t, "testdata/paper_figure.txtar")
	var want []string
	for _, line := range strings.Split(c["want"], "\n")[3:] {
		_, cells, _ := strings.Cut(strings.ReplaceAll(line, "·", ""), "│")
		want = append(want, strings.Fields(strings.ReplaceAll(cells, ", ", ","))...)
	}
	if got := strings.ReplaceAll(strings.Join(values(t, c.picture(t)), " "), ", ", ","); got != strings.Join(want, " ") {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestTextInAPictureStaysText(t *testing.T) {
	c := drawCase{"options": "{}", "main.rizzo": `main = const "</text><script>&\u{0}"`}
	if got := values(t, c.picture(t)); !slices.Equal(got, []string{`"</text><script>&\u{0}"`}) {
		t.Errorf("got %q", got)
	}
}

// endless repeats one event for ever.
type endless struct{}

func (endless) Read(b []byte) (int, error) { return copy(b, `{"chan":"k"}`+"\n"), nil }

func TestLongRunsEnd(t *testing.T) {
	c := drawCase{"options": `{"From":5000,"To":5000}`, "main.rizzo": "input k : Chan 1\nmain = scanAwait (\\n _ -> n + 1) 0 (mkSig (wait k))"}
	if text, err := c.draw(t, "", endless{}); err != nil || !strings.HasSuffix(text, "main │ 5000\n") {
		t.Errorf("a window gives %v and\n%s", err, text)
	}
	c["options"] = "{}"
	if _, err := c.draw(t, filepath.Join(t.TempDir(), "long.svg"), endless{}); !errors.As(err, new(OptionError)) {
		t.Errorf("a picture gives %v", err)
	}
}

func TestDocsAreCurrent(t *testing.T) {
	c := readCase(t, "testdata/search.txtar")
	const picture = "../../../docs/trace.svg"
	if *update {
		if err := os.WriteFile(picture, []byte(c.picture(t)), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if committed, _ := os.ReadFile(picture); string(committed) != c.picture(t) {
		t.Error("docs/trace.svg is stale; run go test ./internal/tool/trace -update")
	}
	page, _ := os.ReadFile("../../../docs/trace.md")
	for _, part := range []string{"main.rizzo", "events", "want"} {
		if !strings.Contains(string(page), c[part]) {
			t.Errorf("docs/trace.md does not show the %s of testdata/search.txtar", part)
		}
	}
}
