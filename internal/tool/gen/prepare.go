package gen

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"rizzo2go/codegen"
	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/extern"
	"rizzo2go/internal/gomod"
	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/optimize"
	"rizzo2go/typecheck"
)

// Config says what to generate. Only Source is needed.
type Config struct {
	Source  string
	Main    string
	Output  string // by default NAME_rizzo.go beside NAME.rizzo
	Package string
	Runtime string // "import" or "copy"; otherwise it is chosen from go.mod
	Disable optimize.Passes
}

const (
	ourModule = "rizzo2go"
	copyDir   = "internal/rizzort"
	// oldestGo has the generic aliases that generated code declares.
	oldestGo = "go1.24"
)

// ErrRefused says that the diagnostics hold an error.
var ErrRefused = errors.New("the program has errors")

// A target is where the generated code goes.
type target struct {
	output  string // absolute
	module  *gomod.Module
	copied  bool
	options codegen.Options
}

// Prepare compiles the program. The diagnostics are worth showing whatever the error is.
func Prepare(cfg Config) (*Plan, []diag.Diagnostic, error) {
	result := driver.Load(cfg.Source, typecheck.Config{Main: cmp.Or(cfg.Main, "main")})
	diagnostics := result.Diagnostics
	if result.Program == nil {
		return nil, diagnostics, ErrRefused
	}
	t, err := findTarget(cfg, result.Info)
	if err != nil {
		return nil, diagnostics, err
	}
	program, err := driver.Compile(result.Program, optimize.All&^cfg.Disable)
	if err != nil {
		return nil, diagnostics, err
	}
	where, err := t.externConfig(program)
	if err != nil {
		return nil, diagnostics, err
	}
	var refusals []diag.Diagnostic
	if t.options.Externs, refusals = extern.Resolve(result.Program, where); refusals != nil {
		return nil, append(diagnostics, refusals...), ErrRefused
	}
	source, err := codegen.API(program, t.options)
	if err != nil {
		return nil, diagnostics, err
	}
	return &Plan{output: t.output, files: t.files(source)}, diagnostics, nil
}

func findTarget(cfg Config, info *names.Info) (*target, error) {
	output, err := outputPath(cfg)
	if err != nil {
		return nil, err
	}
	dir := filepath.Dir(output)
	t := &target{output: output}
	if t.options.Package, err = packageName(cfg.Package, output); err != nil {
		return nil, err
	}
	if t.module, err = gomod.Find(dir); err != nil {
		return nil, err
	}
	if t.module == nil && cfg.Runtime != "import" {
		return nil, fmt.Errorf("%s is not in a Go module; make one with 'go mod init NAME'", dir)
	}
	if t.copied = cfg.Runtime == "copy" || cfg.Runtime != "import" && !t.module.Reaches(ourModule); t.copied {
		t.options.Runtime = path.Join(t.module.Path, copyDir)
	}
	paths := map[string]string{}
	for _, m := range info.Modules {
		if m.Path != "" {
			if paths[m.Path], err = relative(dir, m.Path); err != nil {
				return nil, err
			}
		}
	}
	// The standard library is not on the host's disk, so its code is placed in the generated file, where tools can read it.
	t.options.SourcePath = func(name string) string { return cmp.Or(paths[name], filepath.Base(output)) }
	return t, nil
}

func outputPath(cfg Config) (string, error) {
	if cfg.Output == "" {
		return filepath.Abs(filepath.Join(filepath.Dir(cfg.Source), fileStem(cfg.Source)+"_rizzo.go"))
	}
	if filepath.Ext(cfg.Output) != ".go" {
		return "", fmt.Errorf("the output must be a .go file, not %s", cfg.Output)
	}
	return filepath.Abs(cfg.Output)
}

// fileStem gives a source's name in a form that the go command takes. That ignores or refuses a file that starts with
// punctuation, and takes a system's name before a dot, as in sensors_linux.v2, for a build constraint.
func fileStem(source string) string {
	name := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '-' {
			return r
		}
		return '_'
	}, strings.TrimSuffix(filepath.Base(source), ".rizzo"))
	return cmp.Or(strings.TrimLeft(name, "_-"), "program")
}

func relative(dir, file string) (string, error) {
	file, err := filepath.Abs(file)
	if err != nil {
		return "", err
	}
	file, err = filepath.Rel(dir, file)
	return filepath.ToSlash(file), err
}

// externConfig lets an extern name a function of the generated package itself, even one that uses the generated types:
// Go is shown those types as they are about to be.
func (t *target) externConfig(p *core.Program) (cfg extern.Config, err error) {
	if t.module == nil {
		return extern.Config{Dir: filepath.Dir(t.output)}, nil
	}
	cfg.Dir = t.module.Dir
	if cfg.Package, err = t.module.ImportPath(filepath.Dir(t.output)); err != nil {
		return cfg, err
	}
	if !slices.ContainsFunc(extern.Declared(p.Source), func(d *typed.Def) bool { return d.Extern.Path == cfg.Package }) {
		return cfg, nil
	}
	types, err := codegen.APITypes(p, t.options)
	cfg.Overlay = t.files(types)
	return cfg, err
}

// files gives the generated file, and the copy of the runtime that it needs, by absolute path.
func (t *target) files(source []byte) map[string][]byte {
	header := codegen.Header + "\n\n"
	if t.module != nil && t.module.OlderThan(oldestGo) {
		header += "//go:build " + oldestGo + "\n\n" // raises the language version of one file
	}
	body := bytes.TrimLeft(bytes.TrimPrefix(source, []byte(codegen.Header)), "\n")
	files := map[string][]byte{t.output: confineDirectives(append([]byte(header), body...), filepath.Base(t.output))}
	if t.copied {
		for name, text := range driver.RuntimeFiles(source, t.options.Runtime) {
			if path.Ext(name) == ".go" {
				text = append([]byte(header), text...)
			}
			files[filepath.Join(t.module.Dir, copyDir, name)] = text
		}
	}
	return files
}
