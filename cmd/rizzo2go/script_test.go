package main

import (
	"debug/elf"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	if os.Getenv(askedVariable) != "" && strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe") == "go" {
		absentGo()
	}
	if builtBin != "" {
		os.Setenv("PATH", builtBin+string(filepath.ListSeparator)+os.Getenv("PATH"))
		m.Run()
		return
	}
	testscript.Main(m, map[string]func(){"rizzo2go": main})
}

// TestScript runs testdata/script/*.txtar. The scripts are offline and share Go's caches, but each has its own cache
// of built programs. $CHECKOUT is the root of this module. With UPDATE_SCRIPTS set, a failing cmp rewrites its script.
// On another platform, and with -short, a script runs only until it needs Go.
func TestScript(t *testing.T) {
	checkout, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	vars := map[string]string{
		"CHECKOUT": checkout, "GOPROXY": "off", "GOTOOLCHAIN": "local", "GOFLAGS": "-buildvcs=false", "GOSUMDB": "off",
	}
	params := testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		UpdateScripts:       os.Getenv("UPDATE_SCRIPTS") != "",
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"status": expectStatus, "static": expectStatic},
		Setup: func(env *testscript.Env) error {
			for name, value := range vars {
				env.Setenv(name, value)
			}
			env.Setenv("RIZZO2GO_CACHE", filepath.Join(env.WorkDir, ".cache"))
			return nil
		},
	}
	if builtBin != "" || testing.Short() {
		runWithoutGo(t, params)
		return
	}
	out, err := exec.Command("go", "env", "-json", "GOCACHE", "GOMODCACHE", "GOROOT").Output()
	if err := errors.Join(err, json.Unmarshal(out, &vars)); err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, params)
}

// expectStatus is the script command "status N PROGRAM ARG...": exec, for a program that must exit with status N.
func expectStatus(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: status N PROGRAM ARG...")
	}
	got := 0
	var exit *exec.ExitError
	if err := ts.Exec(args[1], args[2:]...); errors.As(err, &exit) {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// expectStatic is the script command "static FILE", for an ELF executable that must need no dynamic linker.
func expectStatic(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 1 {
		ts.Fatalf("usage: static FILE")
	}
	file, err := elf.Open(ts.MkAbs(args[0]))
	ts.Check(err)
	defer file.Close()
	for _, segment := range file.Progs {
		if segment.Type == elf.PT_INTERP || segment.Type == elf.PT_DYNAMIC {
			ts.Fatalf("%s is linked dynamically", args[0])
		}
	}
}
