package docs_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/tool/doc"
	"rizzo2go/typecheck"
)

// A block is fenced code. Its note is what follows the language on the fence, which a reader does not see.
type block struct {
	line     int
	language string
	note     string
	text     string
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func blocks(page string) (all []block) {
	var open *block
	var indent string
	for i, line := range strings.SplitAfter(page, "\n") {
		before, info, _ := strings.Cut(line, "```")
		switch isFence := before != line && strings.TrimSpace(before) == ""; {
		case isFence && open == nil:
			language, note, _ := strings.Cut(strings.TrimSpace(info), " ")
			open, indent = &block{line: i + 1, language: language, note: note}, before
		case isFence:
			all, open = append(all, *open), nil
		case open != nil:
			open.text += strings.TrimPrefix(line, indent)
		}
	}
	return all
}

// TestRizzoBlocks checks that each rizzo block is a file that check accepts, and each rizzo-refused block one it refuses.
// One with a note may be a part of a file, and TestTutorial runs it.
func TestRizzoBlocks(t *testing.T) {
	pages, _ := filepath.Glob("*.md")
	readme, _ := filepath.Glob("../README.md")
	for _, page := range append(pages, readme...) {
		for _, b := range blocks(read(t, page)) {
			if !strings.HasPrefix(b.language, "rizzo") || b.note != "" && page == "tutorial.md" {
				continue
			}
			t.Run(fmt.Sprintf("%s:%d", filepath.Base(page), b.line), func(t *testing.T) {
				path := filepath.Join(t.TempDir(), "block.rizzo")
				write(t, path, strings.Repeat("\n", b.line)+b.text) // so that diagnostics give the page's lines
				result := driver.Check(path, typecheck.Config{})
				switch accepted := result.Program != nil; {
				case b.language != "rizzo" && b.language != "rizzo-refused":
					t.Errorf("unknown kind of block %q", b.language)
				case b.language == "rizzo" && !accepted:
					t.Error(diag.Text(result.Diagnostics))
				case b.language == "rizzo-refused" && accepted:
					t.Error("the block is accepted")
				}
			})
		}
	}
}

// TestTutorialNames covers the table of Rx operators, which no block does.
func TestTutorialNames(t *testing.T) {
	modules, err := doc.Load()
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range regexp.MustCompile(`\b(Signal|Time)\.\w+`).FindAllString(read(t, "tutorial.md"), -1) {
		if _, err := doc.Describe(modules, name); err != nil {
			t.Error(err)
		}
	}
}
