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
	State   bool // the package can save its state
	Worker  bool // write NewWorker in place of the typed API
	// ReadFile reads the program and its modules. If it is nil, they are read from disk.
	ReadFile func(path string) ([]byte, error)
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

	handWritten []gomod.Declaration
	shared      map[string][]byte // the packages of the modules' types, by absolute path
}

// Prepare compiles the program. The diagnostics are worth showing whatever the error is.
func Prepare(cfg Config) (*Plan, []diag.Diagnostic, error) {
	result := driver.Load(cfg.Source, typecheck.Config{Main: cfg.Main, Runnable: true, ReadFile: cfg.ReadFile})
	diagnostics := result.Diagnostics
	if result.Program == nil {
		return nil, diagnostics, ErrRefused
	}
	t, err := findTarget(cfg, result.Info)
	if err != nil {
		return nil, diagnostics, err
	}
	emit := codegen.API
	if cfg.Worker {
		emit = codegen.Worker
	}
	if cfg.State || cfg.Worker {
		if result.Program, err = driver.Freeze(result.Program); err != nil {
			return nil, diagnostics, err
		}
	}
	program, err := driver.Compile(result.Program, optimize.All&^cfg.Disable)
	if err != nil {
		return nil, diagnostics, err
	}
	if !cfg.Worker {
		if err = t.shareTypes(program, result.Info); err != nil {
			return nil, diagnostics, err
		}
	}
	where, err := t.externConfig(program)
	if err != nil {
		return nil, diagnostics, err
	}
	var refusals []diag.Diagnostic
	if t.options.Externs, refusals = extern.Resolve(result.Program, where); refusals != nil {
		// A clash may be why Go's signature is not what the user expects.
		return nil, slices.Concat(diagnostics, t.clashes(result.Program, where.Overlay[t.output]), refusals), ErrRefused
	}
	source, err := emit(program, t.options)
	if err != nil {
		return nil, diagnostics, err
	}
	if diagnostics = append(diagnostics, t.clashes(result.Program, source)...); diag.HasErrors(diagnostics) {
		return nil, diagnostics, ErrRefused
	}
	return &Plan{output: t.output, files: t.files(source)}, append(diagnostics, t.importWarning(cfg, result.Program)...), nil
}

// importWarning says what it costs that import mode has been picked for a package which other modules could import. It
// speaks only before the package's first file is written, since most such packages are never shared.
func (t *target) importWarning(cfg Config, p *typed.Program) []diag.Diagnostic {
	if t.copied || cfg.Runtime == "import" || t.module.Path == ourModule || t.options.Package == "main" || isOurs(t.output) {
		return nil
	}
	if own, _ := t.module.ImportPath(filepath.Dir(t.output)); strings.Contains(own+"/", "/internal/") {
		return nil
	}
	return []diag.Diagnostic{{
		Severity: diag.Warning, Span: diag.Span{File: p.File},
		Message: fmt.Sprintf("package %s imports the runtime, so another module can use it only with a replace line for %s", t.options.Package, ourModule),
		Hint:    "for a library, use copy mode: generate with --runtime=copy, and drop " + ourModule + " from go.mod",
	}}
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
	t.handWritten = handWritten(output, t.options.Package)
	t.options.Declared, t.options.Methods = gomod.TopLevel(t.handWritten), gomod.Methods(t.handWritten)
	if t.module, err = gomod.Find(dir); err != nil {
		return nil, err
	}
	if t.module == nil && cfg.Runtime != "import" {
		return nil, fmt.Errorf("%s is not in a Go module; make one with 'go mod init NAME'", dir)
	}
	if t.module != nil && t.options.Package != "main" && t.module.Importable(dir) != dir {
		own, _ := t.module.ImportPath(dir)
		return nil, fmt.Errorf("no package in %s can be built, since Go refuses the import path %q\n"+
			"Rename the folder, or generate into another with -o", shorten(dir), own)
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
		return locate(filepath.Join(filepath.Dir(cfg.Source), fileStem(cfg.Source)+"_rizzo.go"))
	}
	if filepath.Ext(cfg.Output) != ".go" {
		return "", fmt.Errorf("the output must be a .go file, not %s", cfg.Output)
	}
	return locate(cfg.Output)
}

// locate gives the absolute path by which the go command knows a file.
func locate(file string) (string, error) {
	dir, err := gomod.Locate(filepath.Dir(file))
	return filepath.Join(dir, filepath.Base(file)), err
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
	file, err := locate(file)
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

// files gives the generated file, and the shared types and the copy of the runtime that it needs, by absolute path.
func (t *target) files(source []byte) map[string][]byte {
	headed := func(text []byte) []byte {
		if t.module != nil && t.module.OlderThan(oldestGo) {
			text = driver.WithLanguageVersion(text)
		}
		return append([]byte(codegen.Header+"\n\n"), text...)
	}
	reheaded := func(text []byte) []byte {
		return headed(bytes.TrimLeft(bytes.TrimPrefix(text, []byte(codegen.Header)), "\n"))
	}
	files := map[string][]byte{t.output: confineDirectives(reheaded(source), filepath.Base(t.output))}
	for path, text := range t.shared {
		files[path] = reheaded(text)
	}
	if t.copied {
		for name, text := range driver.RuntimeFiles(source, t.options.Runtime) {
			if path.Ext(name) == ".go" {
				text = headed(text)
			}
			files[filepath.Join(t.module.Dir, copyDir, name)] = text
		}
	}
	return files
}
