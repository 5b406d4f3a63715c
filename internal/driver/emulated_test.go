package driver_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"rizzo2go/internal/driver"
	"rizzo2go/internal/optimize"
)

// notFromTheProgram matches the compiler's warnings, and what wine sometimes says as a process ends. Wine writes that line
// in two parts, and the process may be gone before the second.
var notFromTheProgram = regexp.MustCompile(`(?m)^\S+\.rizzo:\d+:\d+: warning: .*\n( .*\n)*\n?|^wine client error:[0-9a-f]+: .*\n?`)

// TestCasesEmulated runs the cases on the platform that scripts/platforms names, compiled and interpreted.
func TestCasesEmulated(t *testing.T) {
	goos, goarch, ok := strings.Cut(os.Getenv("RIZZO2GO_TEST_PLATFORM"), "/")
	if !ok {
		t.Skip("scripts/platforms runs it")
	}
	dir := t.TempDir()
	cases, batch := loadCases(t), driver.NewBatch(dir)
	for _, c := range cases {
		if err := errors.Join(batch.Add(c.name, c.program, optimize.All), batch.Add(c.name+"_plain", c.program, optimize.None)); err != nil {
			t.Fatalf("%s: %v", c.name, err)
		}
	}
	programs, err := batch.BuildFor(t.Context(), goos, goarch)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			for name, text := range c.files {
				path := filepath.Join(dir, name)
				if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
					t.Fatal(err)
				}
			}
			for engine, args := range map[string][]string{
				"optimised":   {programs, c.name},
				"plain":       {programs, c.name + "_plain"},
				"interpreted": {os.Getenv("RIZZO2GO_TEST_COMMAND"), "run", "--interp", "main.rizzo"},
			} {
				var out, messages bytes.Buffer
				ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
				defer cancel()
				cmd := exec.CommandContext(ctx, os.Getenv("RIZZO2GO_TEST_EMULATOR"), append(args, "--clock=virtual")...)
				cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = dir, strings.NewReader(c.files["events"]), &out, &messages
				if err := cmd.Run(); cmd.ProcessState == nil {
					t.Fatal(err)
				}
				said := notFromTheProgram.ReplaceAllString(messages.String(), "")
				c.expect(t, fmt.Sprint(engine, " on ", goos, "/", goarch), out.String(), said, cmd.ProcessState.ExitCode())
			}
		})
	}
}
