package dump_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"rizzo2go/internal/optimize"
	"rizzo2go/internal/tool/dump"
)

func TestEveryStageShowsAProgramWithOnlyOutputs(t *testing.T) {
	const source = `
input k : Chan Int
output each seen : Later (Sig (List Int))
seen = keep |> wait k & mkSig
keep n | n > 0 = [n]
keep _ = []
`
	path := filepath.Join(t.TempDir(), "seen.rizzo")
	if err := os.WriteFile(path, []byte(source), 0o666); err != nil {
		t.Fatal(err)
	}
	for stage, wanted := range map[string][]string{
		"syntax":    {"(Signature Output Each seen", "(Guarded [(Guard", "(Binary &"},
		"typed":     {"output each seen", "next clause"},
		"core":      {"try", "seen"},
		"optimized": {"seen"},
		"go":        {`"seen"`},
	} {
		text, err := dump.Stage(stage, path, "", optimize.All, false)
		for _, want := range wanted {
			if err != nil || !strings.Contains(text, want) {
				t.Errorf("%s has no %s: %v\n%s", stage, want, err, text)
			}
		}
	}
}
