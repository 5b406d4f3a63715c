package extern

import (
	"go/types"
	"strings"

	"rizzo2go/internal/ir/core"
)

// isHostType reports whether a type is the one of this name in package rt/host, or in a module's copy of it.
func isHostType(named *types.Named, name string) bool {
	pkg := named.Obj().Pkg()
	return named.Obj().Name() == name && pkg != nil && (pkg.Path() == "rizzo2go/rt/host" || strings.HasSuffix(pkg.Path(), "/rizzort/host"))
}

func (r *resolver) fillCollection(f *Form, kind Kind, t *core.Type, args ...types.Type) (err error) {
	f.Kind = kind
	if f.Key, err = r.match(t.Args[0], args[0]); err == nil && t.IsMap() {
		f.Elem, err = r.match(t.Args[1], args[1])
	}
	return err
}
