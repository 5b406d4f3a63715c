package driver_test

import (
	"bytes"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/aymanbagabas/go-udiff"
	"golang.org/x/tools/txtar"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/optimize"
	"rizzo2go/rt/jsonl"
	"rizzo2go/typecheck"
)

// A runCase is an archive of main.rizzo, the events, the output that is wanted, and any messages about bad lines.
type runCase struct {
	name    string
	files   map[string]string
	program *typed.Program
}

func loadCases(t *testing.T) (cases []runCase) {
	for _, folder := range []string{"run", "protocol"} {
		paths, _ := filepath.Glob("../../testdata/" + folder + "/*.txtar")
		if len(paths) == 0 {
			t.Fatalf("there are no cases in testdata/%s", folder)
		}
		for _, path := range paths {
			archive, err := txtar.ParseFile(path)
			if err != nil {
				t.Fatal(err)
			}
			c := runCase{name: strings.TrimSuffix(filepath.Base(path), ".txtar"), files: map[string]string{}}
			for _, f := range archive.Files {
				c.files[f.Name] = string(f.Data)
			}
			c.program = load(t, path, c.files)
			cases = append(cases, c)
		}
	}
	return cases
}

func load(t *testing.T, name string, files map[string]string) *typed.Program {
	t.Helper()
	result := driver.Load("main.rizzo", typecheck.Config{Runnable: true, ReadFile: func(path string) ([]byte, error) {
		if text, ok := files[path]; ok {
			return []byte(text), nil
		}
		return nil, os.ErrNotExist
	}})
	if result.Program == nil {
		t.Fatalf("%s:\n%s", name, diag.Text(result.Diagnostics))
	}
	return result.Program
}

func (c runCase) expect(t *testing.T, engine, out, messages string, status int) {
	t.Helper()
	if diff := udiff.Unified("want", engine, c.files["want"]+c.files["messages"], out+messages); diff != "" {
		t.Error(diff)
	}
	if want := min(len(c.files["messages"]), 1); status != want {
		t.Errorf("%s: status %d, want %d", engine, status, want)
	}
}

func TestCasesInterpreted(t *testing.T) {
	for _, c := range loadCases(t) {
		t.Run(c.name, func(t *testing.T) {
			machine, err := interp.New(c.program, interp.Options{})
			if err != nil {
				t.Fatal(err)
			}
			var out, messages bytes.Buffer
			status := jsonl.Serve(t.Context(), machine, jsonl.Options{Virtual: true}, strings.NewReader(c.files["events"]), &out, &messages)
			c.expect(t, "interpreted", out.String(), messages.String(), status)
		})
	}
}

func TestCasesCompiled(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	t.Parallel()
	cases, batch := loadCases(t), driver.NewBatch(t.TempDir())
	settings := map[string]optimize.Passes{"optimised": optimize.All, "plain": optimize.None}
	for _, c := range cases {
		for setting, passes := range settings {
			if err := batch.Add(c.name+"_"+setting, c.program, passes); err != nil {
				t.Fatalf("%s, %s: %v", c.name, setting, err)
			}
		}
	}
	executable, err := batch.Build(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			for setting := range settings {
				var out, messages bytes.Buffer
				ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
				defer cancel()
				cmd := exec.CommandContext(ctx, executable, c.name+"_"+setting, "--clock=virtual")
				cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(c.files["events"]), &out, &messages
				if err := cmd.Run(); cmd.ProcessState == nil {
					t.Fatal(err)
				}
				c.expect(t, setting, out.String(), messages.String(), cmd.ProcessState.ExitCode())
			}
		})
	}
}
