package extern

import (
	"fmt"
	"go/types"
	"slices"
	"strings"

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
	// TypesUnknown says that Package lacks the generated types. An extern that may use them is then neither refused nor bound.
	TypesUnknown bool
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
	if err != nil && d.Extern.Path == r.cfg.Package && strings.Contains(err.Error(), describe(types.Typ[types.Invalid])) {
		if r.cfg.TypesUnknown {
			return nil
		}
		return r.explainUndeclared(d, fn)
	}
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
