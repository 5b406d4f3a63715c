package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// builtBin is a folder that holds the rizzo2go to test, which scripts/platforms has built for another platform.
var builtBin = os.Getenv("RIZZO2GO_TEST_BIN")

// askedVariable names the file that absentGo makes.
const askedVariable = "RIZZO2GO_TEST_ASKED_FOR_GO"

// absentGo stands in for the go command. It fails, and leaves word that it was wanted.
func absentGo() {
	fmt.Fprintln(os.Stderr, errors.Join(errors.New("there is no Go here"), os.WriteFile(os.Getenv(askedVariable), nil, 0o666)))
	os.Exit(1)
}

// runWithoutGo runs each script as far as it gets without Go. So no list says which of them need it.
func runWithoutGo(t *testing.T, params testscript.Params) {
	self, err := os.Executable()
	program, readErr := os.ReadFile(self)
	path, name := t.TempDir(), "go"
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	if err := errors.Join(err, readErr, os.WriteFile(filepath.Join(path, name), program, 0o777)); err != nil {
		t.Fatal(err)
	}
	setup := params.Setup
	params.UpdateScripts = false
	params.Setup = func(env *testscript.Env) error {
		env.Setenv(askedVariable, env.T().(*withoutGo).asked)
		env.Setenv("PATH", path+string(filepath.ListSeparator)+env.Getenv("PATH"))
		return setup(env)
	}
	testscript.RunT(&withoutGo{T: t}, params)
}

// withoutGo turns the failure of a script that has asked for Go into a skip.
type withoutGo struct {
	*testing.T
	asked string
}

func (t *withoutGo) Run(name string, script func(testscript.T)) {
	t.T.Run(name, func(t *testing.T) { script(&withoutGo{t, filepath.Join(t.TempDir(), "asked")}) })
}

func (t *withoutGo) Verbose() bool { return false }

func (t *withoutGo) FailNow() {
	if _, err := os.Stat(t.asked); err == nil {
		t.Cleanup(func() { t.Log("the rest of the script needs Go") }) // after the script's own log, as a skip's reason is last
		t.SkipNow()
	}
	t.T.FailNow()
}
