package docs_test

import (
	"flag"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	update  = flag.Bool("update", false, "rewrite the output that the tutorial shows")
	failure = regexp.MustCompile(`(?m)^(FAIL|error:) `)
)

// TestTutorial follows the page as a reader does. A block with a note writes a file, and a console block must show what its
// commands print. With -short they use the interpreter.
func TestTutorial(t *testing.T) {
	bin, dir := t.TempDir(), t.TempDir()
	if out, err := exec.CommandContext(t.Context(), "go", "build", "-o", bin, "../cmd/rizzo2go").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	t.Setenv("RIZZO2GO_CACHE", t.TempDir())
	page := strings.SplitAfter(read(t, "tutorial.md"), "\n")
	var updated strings.Builder
	copied := 0
	for _, b := range blocks(strings.Join(page, "")) {
		switch {
		case b.note != "":
			edit(t, dir, b)
		case b.language == "console":
			got := play(t, bin, dir, b.text)
			if got != b.text && !*update {
				t.Errorf("tutorial.md:%d should show\n%s", b.line, got)
			}
			updated.WriteString(strings.Join(page[copied:b.line], "") + got)
			copied = b.line + strings.Count(b.text, "\n")
		}
	}
	if copied == 0 {
		t.Fatal("the tutorial runs no command")
	}
	if *update {
		write(t, "tutorial.md", updated.String()+strings.Join(page[copied:], ""))
	}
}

// edit puts a block where its note says:
//
//	FILE               the whole file
//	FILE add           at its end
//	FILE from START    in place of the line that starts so, and all after it
//	FILE line START    in place of only that line
func edit(t *testing.T, dir string, b block) {
	t.Helper()
	name, where, _ := strings.Cut(b.note, " ")
	how, start, _ := strings.Cut(where, " ")
	path, text := filepath.Join(dir, name), b.text
	switch how {
	case "":
	case "add":
		text = read(t, path) + "\n" + text
	case "from", "line":
		before, rest, found := strings.Cut(read(t, path), "\n"+start)
		if !found {
			t.Fatalf("tutorial.md:%d: no line of %s starts with %q", b.line, name, start)
		}
		text = before + "\n" + text
		if _, after, _ := strings.Cut(rest, "\n"); how == "line" {
			text += after
		}
	default:
		t.Fatalf("tutorial.md:%d: unknown edit %q", b.line, how)
	}
	write(t, path, text)
}

// play runs the commands of a console block, and gives the block with what they print. One must fail just if it says so.
func play(t *testing.T, bin, dir, session string) string {
	t.Helper()
	var got strings.Builder
	for line := range strings.Lines(session) {
		call, isCall := strings.CutPrefix(line, "$ ")
		if !isCall {
			continue
		}
		args := strings.Fields(call)
		if testing.Short() && (args[1] == "run" || args[1] == "test") {
			args = append(args, "--interp")
		}
		cmd := exec.CommandContext(t.Context(), filepath.Join(bin, args[0]), args[1:]...)
		cmd.Dir = dir
		out, err := cmd.CombinedOutput()
		if (err != nil) != failure.Match(out) {
			t.Fatalf("%serror: %v\n%s", line, err, out)
		}
		got.WriteString(line + string(out))
	}
	return got.String()
}
