package extern

import (
	"fmt"
	"go/token"
	"go/types"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"

	"golang.org/x/mod/module"
	"golang.org/x/tools/go/packages"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/typed"
)

// Config says where Go packages are looked for.
type Config struct {
	// Dir is the folder from which import paths are resolved.
	Dir string
	// Package is the import path of the generated code, if other files may share its package.
	Package string
	// Overlay gives the contents of files by absolute path, in place of what is on disk.
	Overlay map[string][]byte
	// Env is added to the environment of the go command.
	Env []string
}

// A Set holds the checked externs of one program. The nil Set is empty.
type Set struct {
	bindings map[*typed.Def]*Binding
	imports  map[string]string // the name of each package that a Binding mentions, by path
}

// Binding gives the binding of an extern, or nil if it is not in the set.
func (s *Set) Binding(d *typed.Def) *Binding {
	if s == nil {
		return nil
	}
	return s.bindings[d]
}

// Imports gives the name of each package outside the standard library that the bindings mention, by import path.
func (s *Set) Imports() map[string]string {
	if s == nil {
		return nil
	}
	return s.imports
}

// Standard reports whether the externs need nothing but Go's standard library.
func (s *Set) Standard() bool { return len(s.Imports()) == 0 }

// Declared lists the externs of p that name Go functions, whether the entry point reaches them or not.
func Declared(p *typed.Program) []*typed.Def {
	return slices.DeleteFunc(slices.Clone(p.Defs), func(d *typed.Def) bool {
		return !d.CallsGo()
	})
}

// A resolver holds what is shared by the externs of one program.
type resolver struct {
	cfg      Config
	set      *Set
	packages map[string]*packages.Package
	types    *core.Types
	forms    map[formKey]*Form
}

// Resolve checks every extern that p declares. It runs the go command only if there is one. The set is nil if there are
// diagnostics, which are all errors.
func Resolve(p *typed.Program, cfg Config) (*Set, []diag.Diagnostic) {
	defs := Declared(p)
	if len(defs) == 0 {
		return nil, nil
	}
	r := &resolver{
		cfg: cfg, set: &Set{map[*typed.Def]*Binding{}, map[string]string{}},
		packages: map[string]*packages.Package{}, types: core.NewTypes(p.Builtins),
	}
	if err := r.load(defs); err != nil {
		return nil, []diag.Diagnostic{{
			Span: defs[0].Span, Message: fmt.Sprintf("cannot check `%s` against Go", defs[0].Name), Notes: lines(err.Error()),
		}}
	}
	var problems []diag.Diagnostic
	for _, d := range defs {
		if problem := r.resolve(d); problem != nil {
			problem.Span = d.Span
			problems = append(problems, *problem)
		}
	}
	if problems != nil {
		diag.Sort(problems)
		return nil, problems
	}
	return r.set, nil
}

func lines(text string) []string { return strings.Split(strings.TrimSpace(text), "\n") }

// isPackagePath refuses what the go command would take for a flag, a pattern, a file or a folder.
func isPackagePath(path string) bool {
	return module.CheckImportPath(path) == nil && !strings.Contains(path, "...") &&
		!slices.Contains([]string{"all", "std", "cmd", "tool", "work", "main", "C"}, path)
}

func (r *resolver) load(defs []*typed.Def) error {
	if _, err := exec.LookPath("go"); err != nil {
		return fmt.Errorf("an extern needs the go command (see https://go.dev/dl): %w", err)
	}
	paths := map[string]bool{}
	for _, d := range defs {
		if isPackagePath(d.Extern.Path) {
			paths[d.Extern.Path] = true
		}
	}
	if len(paths) == 0 {
		return nil
	}
	loaded, err := packages.Load(&packages.Config{
		Mode: packages.NeedName | packages.NeedTypes | packages.NeedModule | packages.NeedFiles,
		Dir:  r.cfg.Dir, Overlay: r.cfg.Overlay, Env: slices.Concat(os.Environ(), []string{"GOPACKAGESDRIVER=off"}, r.cfg.Env),
	}, slices.Sorted(maps.Keys(paths))...)
	for _, pkg := range loaded {
		r.packages[pkg.ID] = pkg
	}
	return err
}

func (r *resolver) resolve(d *typed.Def) *diag.Diagnostic {
	fn, problem := r.lookUp(d.Extern)
	if problem != nil {
		return problem
	}
	if len(d.TypeParams) > 0 {
		return &diag.Diagnostic{Message: fmt.Sprintf("the type of the extern `%s` must not have type variables", d.Name)}
	}
	r.forms = map[formKey]*Form{} // one that failed half way may have left some unfinished
	binding, err := r.bind(fn, r.types.Instantiate(d.Type, nil, map[*typed.Type]*core.Type{}))
	if err != nil {
		return &diag.Diagnostic{
			Message: fmt.Sprintf("the type of `%s` does not fit the Go function %s.%s", d.Name, fn.Pkg().Name(), fn.Name()),
			Notes:   []string{"Go declares " + types.ObjectString(fn, (*types.Package).Name), err.Error()},
			Hint:    suggestType(d.Name, fn.Signature()),
		}
	}
	r.set.bindings[d] = binding
	return nil
}

func (r *resolver) lookUp(e *typed.Extern) (*types.Func, *diag.Diagnostic) {
	refuse := func(format string, args ...any) *diag.Diagnostic {
		return &diag.Diagnostic{Message: fmt.Sprintf(format, args...)}
	}
	pkg := r.packages[e.Path]
	if pkg == nil {
		problem := refuse("%q is not the import path of a Go package", e.Path)
		problem.Hint = `write the full path and the function, as in "example.com/app/geo.Distance"`
		return nil, problem
	}
	// The package of the generated code need not compile yet, since its other files may use what is being generated.
	local := e.Path == r.cfg.Package
	if len(pkg.GoFiles) == 0 || len(pkg.Errors) > 0 && !local {
		problem := refuse("cannot load the Go package %q", e.Path)
		if len(pkg.Errors) > 0 {
			problem.Notes = lines(pkg.Errors[0].Msg)
		}
		return nil, problem
	}
	if why := r.whyHidden(pkg.Types); why != "" {
		return nil, refuse("the Go package %q cannot be imported here: %s", e.Path, why)
	}
	switch object := pkg.Types.Scope().Lookup(e.Name).(type) {
	case *types.Func:
		if pkg.Module != nil && !local {
			r.set.imports[e.Path] = pkg.Name
		}
		return object, nil
	case nil:
	default:
		return nil, refuse("%s.%s is not a function", pkg.Name, e.Name)
	}
	problem := refuse("the Go package %q exports no function %s", e.Path, e.Name)
	names := slices.DeleteFunc(pkg.Types.Scope().Names(), func(name string) bool { return !token.IsExported(name) })
	if name, ok := diag.Suggest(e.Name, names); ok {
		problem.Hint = fmt.Sprintf("did you mean %q?", e.Path+"."+name)
	}
	return nil, problem
}
