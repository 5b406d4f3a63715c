package menu

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rizzo2go/playground/internal/engine"
)

const root = "../../.."

func TestEveryProgramRuns(t *testing.T) {
	entries, err := Read(root)
	if err != nil {
		t.Fatal(err)
	}
	for _, id := range []string{"paper/figure_3", "total", "ban", "gui/todo", "nexmark/q4_category_price"} {
		if !slices.ContainsFunc(entries, func(e Entry) bool { return e.ID == id }) {
			t.Errorf("%s is not in the menu", id)
		}
	}
	for _, entry := range entries {
		t.Run(entry.ID, func(t *testing.T) {
			var e engine.Engine
			if problems := e.Check(entry.Document); len(problems) > 0 {
				t.Errorf("it has problems: %+v", problems)
			}
			result, err := e.Run(entry.Document, 0)
			if err != nil {
				t.Fatal(err)
			}
			isFault := func(message string) bool { return !strings.HasPrefix(message, "note: ") }
			if slices.ContainsFunc(result.Messages.Items, isFault) || result.Steps.Total == 0 || len(result.Rows) == 0 {
				t.Errorf("it has %d steps, the rows %q and the messages %q", result.Steps.Total, result.Rows, result.Messages.Items)
			}
			if entry.Group == "examples/gui" && result.Page == nil {
				t.Error("it has no page")
			}
			if entry.Group == "the paper" && result.Steps.Total < 2 {
				t.Error("it has no events")
			}
			want, err := os.ReadFile(filepath.Join(root, "examples", entry.ID+".want"))
			got := strings.Join(result.Outputs.Items, "\n") + "\n"
			// A log's times have no year, and the example's own test gives them a fixed one.
			if err == nil && entry.Document.Events != "" && !strings.Contains(entry.Document.Flags, "--pattern") && !strings.HasSuffix(string(want), got) {
				t.Errorf("it prints\n%swant\n%s", got, want)
			}
		})
	}
}

func TestNewExamplesAppear(t *testing.T) {
	dir := t.TempDir()
	if err := os.MkdirAll(filepath.Join(dir, "examples", "new"), 0o777); err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"sum.rizzo":   "import Part\ninput n : Chan Int\nmain = Part.zero :: mkSig (wait n)\n",
		"sum.args":    "# a comment\nn=numbers.csv --print values\n",
		"numbers.csv": "n\n4\n",
		"Part.rizzo":  "zero : Int\nzero = 0\n",
		"calls.rizzo": "extern pid : 1 -> Int = \"os.Getpid\"\nmain = const (pid ())\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, "examples", "new", name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	entries, err := Read(dir)
	if err != nil || len(entries) != 1 || entries[0].ID != "new/sum" {
		t.Fatalf("the menu is %+v, %v", entries, err)
	}
	result, err := new(engine.Engine).Run(entries[0].Document, 0)
	if err != nil || !slices.Equal(result.Outputs.Items, []string{"0", "4"}) {
		t.Errorf("it gives %+v, %v", result, err)
	}
}
