package extern

import (
	"fmt"
	"go/types"
	"strings"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/gomod"
)

// whyHidden says why generated code cannot import a package, or gives "".
func (r *resolver) whyHidden(pkg *types.Package) string {
	if pkg.Path() == r.cfg.Package {
		return ""
	}
	if pkg.Name() == "main" {
		return "it is a command"
	}
	path := "/" + pkg.Path() + "/"
	if i := strings.LastIndex(path, "/internal/"); i >= 0 && (i == 0 || !strings.HasPrefix("/"+r.importer()+"/", path[:i+1])) {
		return "it is internal"
	}
	return ""
}

// importer gives the import path of the folder that the generated code is in or under, or "" outside a module.
func (r *resolver) importer() string {
	if r.cfg.Package != "" {
		return r.cfg.Package
	}
	mod, err := gomod.Find(r.cfg.Dir)
	if err != nil || mod == nil {
		return ""
	}
	path, _ := mod.ImportPath(r.cfg.Dir)
	return path
}

// name spells a Go declaration as generated code must.
func (r *resolver) name(object types.Object) (*jen.Statement, error) {
	pkg := object.Pkg()
	if pkg == nil || pkg.Path() == r.cfg.Package && object.Exported() {
		return jen.Id(object.Name()), nil
	}
	if !object.Exported() || r.whyHidden(pkg) != "" {
		return nil, fmt.Errorf("%s.%s is not visible outside its package", pkg.Name(), object.Name())
	}
	if first, _, _ := strings.Cut(pkg.Path(), "/"); strings.Contains(first, ".") {
		r.set.imports[pkg.Path()] = pkg.Name()
	}
	return jen.Qual(pkg.Path(), object.Name()), nil
}

// spell writes a Go type as generated code must.
func (r *resolver) spell(t types.Type) (*jen.Statement, error) {
	switch t := t.(type) {
	case *types.Basic:
		return jen.Id(t.Name()), nil
	case *types.Alias:
		if name, err := r.spellInstance(t.Obj(), t.TypeArgs()); err == nil {
			return name, nil
		}
		return r.spell(t.Rhs())
	case *types.Named:
		return r.spellInstance(t.Obj(), t.TypeArgs())
	case *types.Pointer:
		elem, err := r.spell(t.Elem())
		return jen.Op("*").Add(elem), err
	case *types.Slice:
		elem, err := r.spell(t.Elem())
		return jen.Index().Add(elem), err
	case *types.Array:
		elem, err := r.spell(t.Elem())
		return jen.Index(jen.Lit(int(t.Len()))).Add(elem), err
	case *types.Map:
		key, err := r.spell(t.Key())
		if err != nil {
			return nil, err
		}
		elem, err := r.spell(t.Elem())
		return jen.Map(key).Add(elem), err
	case *types.Struct:
		if t.NumFields() == 0 {
			return jen.Struct(), nil
		}
	}
	return nil, fmt.Errorf("an extern cannot use the Go type %s", describe(t))
}

func (r *resolver) spellInstance(object *types.TypeName, args *types.TypeList) (*jen.Statement, error) {
	name, err := r.name(object)
	if err != nil || args.Len() == 0 {
		return name, err
	}
	spelt := make([]jen.Code, args.Len())
	for i := range spelt {
		if spelt[i], err = r.spell(args.At(i)); err != nil {
			return nil, err
		}
	}
	return name.Types(spelt...), nil
}

func describe(t types.Type) string { return types.TypeString(t, (*types.Package).Name) }

func hasInfo(t types.Type, info types.BasicInfo) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&info != 0
}

func hasKind(t types.Type, kind types.BasicKind) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Kind() == kind
}

func isError(t types.Type) bool { return types.Identical(t, types.Universe.Lookup("error").Type()) }
