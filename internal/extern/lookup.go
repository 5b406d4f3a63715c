package extern

import (
	"fmt"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/gomod"
	"rizzo2go/internal/ir/typed"
)

func refuse(format string, args ...any) *diag.Diagnostic {
	return &diag.Diagnostic{Message: fmt.Sprintf(format, args...)}
}

// lookUp finds the function of an extern, or says why generated code could not call it.
func (r *resolver) lookUp(e *typed.Extern) (*types.Func, *diag.Diagnostic) {
	pkg := r.packages[e.Path]
	if pkg == nil || len(pkg.GoFiles) == 0 {
		return nil, r.explainMissing(e, pkg)
	}
	// The package of the generated code need not compile yet, since its other files may use what is being generated.
	local := e.Path == r.cfg.Package
	if pkg.Imports[r.cfg.Package] != nil {
		problem := refuse("the Go package %q cannot be imported here: it imports the generated package", e.Path)
		problem.Hint = fmt.Sprintf("move %s into %q", e.Name, r.cfg.Package)
		return nil, problem
	}
	if len(pkg.Errors) > 0 && !local {
		return nil, cannotLoad(e.Path, pkg)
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
		return nil, explainNoFunction(e, pkg.Types)
	}
	return nil, refuse("%s.%s is not a function", pkg.Name, e.Name)
}

func cannotLoad(path string, pkg *packages.Package) *diag.Diagnostic {
	problem := refuse("cannot load the Go package %q", path)
	if len(pkg.Errors) > 0 {
		problem.Notes = lines(pkg.Errors[0].Msg)
	}
	return problem
}

// explainMissing is for an extern whose path is of no package that Go has found.
func (r *resolver) explainMissing(e *typed.Extern, pkg *packages.Package) *diag.Diagnostic {
	path := e.Path
	if ownerPath, receiver := splitReceiver(e.Path); r.packages[ownerPath] != nil {
		path, pkg = ownerPath, r.packages[ownerPath]
		if len(pkg.GoFiles) > 0 {
			problem := refuse("an extern names a function, not a part of %s.%s", pkg.Name, receiver)
			if problem.Hint = wrapperHint(pkg.Types, receiver, e.Name); problem.Hint != "" {
				problem.Message = fmt.Sprintf("%s.%s.%s is a method, and a method needs a function around it", pkg.Name, receiver, e.Name)
			} else {
				problem.Hint = "a method needs a function around it, in a package of your module"
			}
			return problem
		}
	}
	if pkg == nil {
		problem := refuse("%q is not the import path of a Go package", path)
		problem.Hint = `write the full path and the function, as in "example.com/app/geo.Distance"`
		return problem
	}
	problem := cannotLoad(path, pkg)
	if root, _, _ := strings.Cut(path, "/"); strings.Contains(root, ".") || strings.Contains(strings.Join(problem.Notes, " "), "replaced") {
		problem.Hint = r.dependencyHint(path)
	}
	return problem
}

// keeper is the file that we suggest for the imports that only Rizzo files need.
const keeper = "rizzo_externs.go"

// dependencyHint says how to get a package of another module, and to keep it.
func (r *resolver) dependencyHint(path string) string {
	mod, _ := gomod.Find(r.cfg.Dir) // Go has read it too, and has said what is wrong with it
	if mod == nil || mod.Holds(path) {
		return ""
	}
	// The tag keeps the file out of every build, so its package name cannot conflict, while go mod reads all tags.
	file, text := filepath.Join(mod.Dir, keeper), fmt.Sprintf("import _ %q", path)
	if _, err := os.Stat(file); err != nil {
		text = "//go:build tools\n\npackage externs\n\n" + text
	}
	return fmt.Sprintf("Go keeps only the dependencies that a Go file imports. Add this to %s, then run `%s`:\n%s",
		file, mod.FetchCommand(), indent(text))
}

func indent(text string) string {
	return strings.ReplaceAll("    "+strings.ReplaceAll(text, "\n", "\n    "), "\n    \n", "\n\n")
}

// splitReceiver reads a path such as regexp.Regexp as a package and a name in it, or gives two empty strings.
func splitReceiver(path string) (pkg, receiver string) {
	dot := strings.LastIndexByte(path, '.')
	if name := path[dot+1:]; dot > 0 && token.IsIdentifier(name) && token.IsExported(name) {
		return path[:dot], name
	}
	return "", ""
}

// wrapperHint says what to do about a method of a type or a variable, and gives "" if there is no such method.
func wrapperHint(pkg *types.Package, receiver, name string) string {
	owner := pkg.Scope().Lookup(receiver)
	if _, isFunc := owner.(*types.Func); owner == nil || isFunc {
		return ""
	}
	member, _, _ := types.LookupFieldOrMethod(owner.Type(), true, nil, name)
	if _, isMethod := member.(*types.Func); !isMethod {
		return ""
	}
	return "in a package of your module, write a function on plain data that calls it, and name that here\nGo declares " +
		types.ObjectString(member, (*types.Package).Name)
}

func explainNoFunction(e *typed.Extern, pkg *types.Package) *diag.Diagnostic {
	problem := refuse("the Go package %q exports no function %s", e.Path, e.Name)
	names := slices.DeleteFunc(pkg.Scope().Names(), func(name string) bool { return !token.IsExported(name) })
	for _, receiver := range names {
		if problem.Hint = wrapperHint(pkg, receiver, e.Name); problem.Hint != "" {
			problem.Notes = []string{fmt.Sprintf("%s.%s.%s is a method, and a method needs a function around it", pkg.Name(), receiver, e.Name)}
			return problem
		}
	}
	if name, ok := diag.Suggest(e.Name, names); ok {
		problem.Hint = fmt.Sprintf("did you mean %q?", e.Path+"."+name)
	}
	return problem
}

// explainUndeclared is for a function of the generated package whose signature Go could not make sense of.
func (r *resolver) explainUndeclared(d *typed.Def, fn *types.Func) *diag.Diagnostic {
	problem := refuse("the Go function %s.%s uses a type that is not declared", fn.Pkg().Name(), fn.Name())
	problem.Hint = "gen declares only the types that the inputs and the entry point expose; declare any other in Go"
	pkg := r.packages[d.Extern.Path]
	at := pkg.Fset.Position(fn.Pos())
	for _, e := range pkg.Errors {
		if strings.HasPrefix(e.Pos, fmt.Sprintf("%s:%d:", at.Filename, at.Line)) {
			problem.Notes = append(problem.Notes, e.Error())
		}
	}
	return problem
}
