package docs_test

import (
	"slices"
	"strings"
	"testing"

	"rizzo2go/internal/tool/test"
)

// TestWorkedFault runs the oven of testing.md as the page does, before and after its repair.
func TestWorkedFault(t *testing.T) {
	page := read(t, "testing.md")
	all := blocks(page)
	at := slices.IndexFunc(all, func(b block) bool { return strings.Contains(b.text, "data Oven") })
	if at < 0 {
		t.Fatal("the page has no oven")
	}
	const repair = "oven (if head open then idle else heating)"
	t.Chdir(t.TempDir())
	for source, exhaustive := range map[string]bool{all[at].text: false, strings.Replace(all[at].text, "-> oven heating", "-> "+repair, 1): true} {
		write(t, "oven.rizzo", source)
		tests, err := test.Find([]string{"oven.rizzo"})
		if err != nil {
			t.Fatal(err)
		}
		var report strings.Builder
		opts := test.Options{Interp: true, PropertyOptions: test.PropertyOptions{Exhaustive: exhaustive}}
		passed, err := test.Run(t.Context(), tests, opts, &report)
		if passed != exhaustive || !strings.Contains(page, repair) || !strings.Contains(page, "oven.rizzo\n"+report.String()+"```") {
			t.Errorf("error: %v; the page should show\n%s", err, &report)
		}
	}
}
