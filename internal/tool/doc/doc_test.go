package doc

import (
	"os"
	"strings"
	"testing"

	"rizzo2go/front"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/std"
)

func load(t *testing.T) []Module {
	t.Helper()
	modules, err := Load()
	if err != nil {
		t.Fatal(err)
	}
	return modules
}

func TestReferencePageIsCurrent(t *testing.T) {
	page, err := os.ReadFile("../../../docs/std.md")
	if err != nil {
		t.Fatal(err)
	}
	if string(page) != Markdown(load(t)) {
		t.Error("docs/std.md is stale; run: go run ./cmd/rizzo2go doc --markdown > docs/std.md")
	}
}

func TestEveryNameIsDocumented(t *testing.T) {
	for _, module := range load(t) {
		if len(module.Comment) == 0 {
			t.Errorf("module %s has no comment", module.Name)
		}
		listed := map[string]bool{}
		for _, e := range module.Entries {
			listed[e.Name] = true
			switch {
			case len(e.Comment) == 0 || isExample(e.Comment[0]):
				t.Errorf("%s has no description", e.FullName())
			case e.IsType || module.Name == "Gui": // show cannot print a widget, so a browser tests those
			case !strings.Contains(strings.Join(expressions(e), " "), e.Name):
				t.Errorf("%s has no example that uses it", e.FullName())
			}
		}
		source, _ := std.Source(module.Name)
		file, _ := front.Parse(module.Name, []byte(source))
		for _, decl := range file.Decls {
			if b, ok := decl.(*syntax.Binding); ok && !isPrivate(b.Name.Text) && !listed[b.Name.Text] {
				t.Errorf("%s.%s is public, but has no signature", module.Name, b.Name.Text)
			}
		}
	}
}

func expressions(e Entry) (all []string) {
	for _, example := range e.Comment.Examples() {
		all = append(all, example.Expression)
	}
	return all
}
