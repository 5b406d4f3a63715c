package typecheck_test

import (
	"strings"
	"testing"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/typed"
)

func TestHintsForElmPipelinesWork(t *testing.T) {
	const head = "input k : Chan Int\npositive n = n > 0\nresult = "
	for _, pipeline := range []string{
		"Signal.events k |> filter positive", "Signal.events k |> filter positive |> Time.debounce 300", "wait k |> mkSig",
		"wait k |> positive", "wait k |> positive |> show", "[1] |> List.map positive |> length", "1 + 2 |> \\n -> [n]",
	} {
		said := loadSource(head + pipeline).Diagnostics
		if len(said) != 1 {
			t.Errorf("%s: got\n%s", pipeline, diag.Text(said))
			continue
		}
		_, mended, _ := strings.Cut(said[0].Hint, ": `")
		mustAccept(t, said[0].Hint, loadSource(head+strings.TrimSuffix(mended, "`")))
	}
}

func TestPipelinesEvaluateTheirLeftSideFirst(t *testing.T) {
	for src, first := range map[string]string{
		"main = const 1 & sample (const 2)":       "const 1",
		"main = const 1 & (const 2 & sample)":     "const 1",
		"main = (&) (const 1) (sample (const 2))": "const 1",
		"main = [const 1] & cons (const 2)":       "[const 1]",
	} {
		result := loadSource(src)
		mustAccept(t, src, result)
		if let, ok := result.Program.Main.Body.(*typed.Let); !ok || let.Defs[0].Body.At().Span.Text() != first {
			t.Errorf("%s does not start with %s", src, first)
		}
	}
}
