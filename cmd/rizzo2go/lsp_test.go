package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"rizzo2go/front"
)

func TestNeovim(t *testing.T) {
	if _, err := exec.LookPath("nvim"); err != nil && os.Getenv("CI") != "true" {
		t.Skip("nvim is not installed, so the language server is not tried with a real client")
	}
	plugin, err := filepath.Abs("../../editors/neovim")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{Dir: "testdata/editor", Setup: func(env *testscript.Env) error {
		env.Setenv("PLUGIN", plugin)
		return nil
	}})
}

func TestGrammarsKnowEveryReservedWord(t *testing.T) {
	for path, before := range map[string]string{
		"../../editors/vscode/syntaxes/rizzo.tmLanguage.json": `"match": "\(\?:([a-z]+\|)*`,
		"../../editors/neovim/syntax/rizzo.vim":               `syntax keyword .* `,
	} {
		grammar, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, word := range front.ReservedWords() {
			if !regexp.MustCompile(before + word + `\b`).Match(grammar) {
				t.Errorf("%s lacks %s", path, word)
			}
		}
	}
}
