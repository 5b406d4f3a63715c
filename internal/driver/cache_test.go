package driver

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"go/format"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

func printing(text string) *Command {
	return &Command{Source: []byte("package main\nfunc main() { print(`" + text + "`) }"), view: view{site: alone}}
}

func expectPrints(t *testing.T, c *Command, want string) *Executable {
	t.Helper()
	e, err := c.Executable(t.Context())
	if err != nil {
		t.Error(err)
		return new(Executable)
	}
	if out, err := exec.Command(e.Path).CombinedOutput(); string(out) != want {
		t.Errorf("got %q, %v; want %q", out, err, want)
	}
	return e
}

func TestConcurrentRunsShareOneEntry(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	cache := t.TempDir()
	t.Setenv("RIZZO2GO_CACHE", cache)
	var runs sync.WaitGroup
	for range 3 {
		runs.Go(func() { expectPrints(t, printing("a"), "a") })
	}
	runs.Wait()
	if entries, _ := os.ReadDir(cache); len(entries) != 1 {
		t.Errorf("the cache holds %v", entries)
	}
}

func TestCacheThatCannotBeWritten(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	t.Setenv("RIZZO2GO_CACHE", filepath.Join(os.DevNull, "cache"))
	e := expectPrints(t, printing("a"), "a")
	e.Close()
	if _, err := os.Stat(e.Path); err == nil {
		t.Error("the temporary build was left behind")
	}
}

func TestTrimCache(t *testing.T) {
	dir, now := t.TempDir(), time.Now()
	entry := func(digit string) string { return strings.Repeat(digit, 64) }
	for age, name := range []string{entry("1"), entry("2"), entry("3"), entry("4") + "-DRAFT", "notes.txt"} {
		path := filepath.Join(dir, name)
		if err := os.WriteFile(path, make([]byte, 10), 0o666); err != nil {
			t.Fatal(err)
		}
		if err := os.Chtimes(path, now, now.Add(-time.Duration(age)*time.Hour)); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range []struct {
		limit int64
		want  []string
	}{{25, []string{entry("1"), entry("2"), "notes.txt"}}, {0, []string{entry("1"), "notes.txt"}}} {
		trimCache(dir, c.limit, now.Add(-time.Minute))
		entries, _ := os.ReadDir(dir)
		if !slices.EqualFunc(entries, c.want, func(e os.DirEntry, name string) bool { return e.Name() == name }) {
			t.Errorf("with room for %d bytes, the cache holds %v", c.limit, entries)
		}
	}
}

func TestOurFaultsSaySo(t *testing.T) {
	broken := &Command{Source: []byte("package main\nfunc main() { nonsense() }"), view: view{site: alone}}
	for _, err := range []error{broken.Build(t.Context(), filepath.Join(t.TempDir(), "x")), Guard(func() error { panic("nonsense") })} {
		if err == nil || !strings.HasPrefix(err.Error(), "internal error") || !strings.Contains(err.Error(), "nonsense") {
			t.Errorf("got %v", err)
		}
	}
}

func TestRuntimeFilesAreThoseImported(t *testing.T) {
	files := RuntimeFiles([]byte(`package p; import "example.com/x/rizzort/jsonl"`), "example.com/x/rizzort")
	if files["machine.go"] == nil || files["wire/reader.go"] == nil || !strings.Contains(string(files["jsonl/engine.go"]), `rt "example.com/x/rizzort"`) {
		t.Errorf("got %v", tree(files).names())
	}
	for name, text := range files {
		if strings.HasSuffix(name, "_test.go") || strings.HasPrefix(name, "host/") || strings.Contains(string(text), `"rizzo2go/`) {
			t.Errorf("%s is not needed, or still imports rizzo2go", name)
		}
		if formatted, err := format.Source(text); string(formatted) != string(text) {
			t.Errorf("%s is not formatted: %v", name, err)
		}
	}
}

// A cache of Go's that has served one ordinary build has all of the standard library that the program needs, and after
// one run it has the runtime too.
func TestRunCompilesNothingTwice(t *testing.T) {
	compiled := func() (packages []string) {
		source := fmt.Appendf(nil, "package main\nimport _ %q\nfunc main() { print(%q) }", runtimePath, rand.Text())
		graph := filepath.Join(t.TempDir(), "graph")
		to := purpose{append(slices.Clip(toRunHere.flags), "-debug-actiongraph="+graph), toRunHere.env}
		if err := (&Command{source, view{site: alone}}).build(t.Context(), filepath.Join(t.TempDir(), "p"), to); err != nil {
			t.Fatal(err)
		}
		var actions []struct {
			Mode, Package, ActionID string
			Cmd                     []string
		}
		text, err := os.ReadFile(graph)
		if err := errors.Join(err, json.Unmarshal(text, &actions)); err != nil {
			t.Fatal(err)
		}
		for _, a := range actions {
			if a.Mode == "build" && a.Cmd != nil {
				packages = append(packages, a.Package)
			}
			if a.Mode == "build" && a.Package == "runtime" {
				id, err := exec.Command("go", "list", "-trimpath=false", "-export", "-f", "{{.BuildID}}", "runtime").Output()
				if err != nil || a.ActionID == "" || !strings.HasPrefix(string(id), a.ActionID) {
					t.Errorf("Go's runtime is built as %s, and as %s in an ordinary build (%v)", a.ActionID, id, err)
				}
			}
		}
		return packages
	}
	compiled()
	if again := compiled(); !slices.Equal(again, []string{"rizzo2go"}) {
		t.Errorf("a second program compiled %v, want only itself", again)
	}
}
