package std_test

import (
	"bytes"
	"strings"
	"testing"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/optimize"
	"rizzo2go/typecheck"
)

func TestProgramsLinkOnlyWhatTheyUse(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	t.Parallel()
	programs := map[string]struct{ main, want string }{
		"neither": {`(Set.size Set.empty, String.words "a", Window.tumbling (Time.hours 1) (mkSig (Time.every 1)))`, ""},
		"pattern": {`Regex.matches "a" "b"`, "regex"},
		"zone":    {`Date.offset "Asia/Tokyo" 0`, "date tzdata"},
	}
	batch := driver.NewBatch(t.TempDir())
	for name, p := range programs {
		result := typecheck.Load("main.rizzo", typecheck.Config{ReadFile: func(string) ([]byte, error) { return []byte("main = " + p.main), nil }})
		if result.Program == nil {
			t.Fatal(diag.Text(result.Diagnostics))
		}
		if err := batch.Add(name, result.Program, optimize.None); err != nil {
			t.Fatal(err)
		}
		list, err := batch.Go(t.Context(), "list", "-deps", "./batch/"+name)
		if err != nil {
			t.Fatal(err)
		}
		packages, err := list.Output()
		if err != nil {
			t.Fatal(err)
		}
		var linked []string
		for _, pkg := range []string{"regex", "date", "tzdata"} {
			if bytes.Contains(packages, []byte("/"+pkg+"\n")) {
				linked = append(linked, pkg)
			}
		}
		if got := strings.Join(linked, " "); got != p.want {
			t.Errorf("%s links %q, want %q", p.main, got, p.want)
		}
	}
}
