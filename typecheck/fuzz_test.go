package typecheck_test

import (
	"flag"
	"math/rand/v2"
	"regexp"
	"runtime/debug"
	"strings"
	"testing"

	"rizzo2go/internal/diag"
)

var (
	edits       = flag.Int("edits", 20, "how many edited programs to try for each 100 words of test data")
	wordPattern = regexp.MustCompile(`[\pL\d_']+|[()]|[^\s\pL\d_'()]+`)
)

// FuzzLoad requires an answer for any text: a valid typed tree, or an error that can be shown.
func FuzzLoad(f *testing.F) {
	for _, a := range archives(f, "testdata/*/*.txtar") {
		for _, file := range a.Files {
			if isProgram(file) {
				f.Add(string(file.Data))
			}
		}
	}
	f.Fuzz(func(t *testing.T, src string) { checkAnswer(t, src) })
}

func checkAnswer(t *testing.T, src string) {
	t.Helper()
	defer func() {
		if crash := recover(); crash != nil {
			t.Fatalf("%v\n%s\n%s", crash, src, debug.Stack())
		}
	}()
	result := loadSource(src)
	if text := diag.Text(result.Diagnostics); result.Program == nil && !strings.Contains(text, "error") {
		t.Fatalf("refused without an error:\n%s", src)
	}
	if result.Program != nil {
		if err := validate(result.Program); err != nil {
			t.Fatalf("%v\n%s", err, src)
		}
	}
	for _, use := range result.Info.Root.Uses {
		if use.Span.File != result.Info.Root.Syntax.Source || use.Symbol.Signature() == "" {
			t.Fatalf("the use of %q at %s is incomplete", use.Symbol.Name, use.Span)
		}
	}
}

// TestEditedPrograms checks programs with one word removed or replaced by another. Unlike random bytes, many of them parse.
func TestEditedPrograms(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	random := rand.New(rand.NewPCG(5, 6))
	for _, a := range archives(t, "testdata/*/*.txtar") {
		for _, file := range a.Files {
			if !isProgram(file) {
				continue
			}
			src := string(file.Data)
			words := wordPattern.FindAllStringIndex(src, -1)
			for range len(words) * *edits / 100 {
				at, other := words[random.IntN(len(words))], words[random.IntN(len(words))]
				replacement := src[other[0]:other[1]]
				if random.IntN(4) == 0 {
					replacement = ""
				}
				checkAnswer(t, src[:at[0]]+replacement+src[at[1]:])
			}
		}
	}
}
