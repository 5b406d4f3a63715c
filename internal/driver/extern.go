package driver

import (
	"os"
	"slices"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/extern"
	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/typed"
)

// A binding is a program's checked externs, with the site at which code that calls them builds.
type binding struct {
	externs *extern.Set
	view
}

// checkExterns checks a program's externs as bindExterns does, but as for gen, the package that the program is generated
// into need not compile.
func checkExterns(p *typed.Program) []diag.Diagnostic {
	_, problems := bind(p, func(own *ownPackage) (binding, []diag.Diagnostic) {
		var program *core.Program
		if p.Main != nil {
			program, _ = Lower(p) // Check has reported any error
		}
		_, problems := own.resolveAsGen(p, program)
		return binding{}, problems
	})
	return problems
}

// bindExterns checks a program's externs for a package of its own, and says where that must be built.
func bindExterns(p *typed.Program, program *core.Program) (*extern.Set, view, error) {
	b, problems := bind(p, func(own *ownPackage) (binding, []diag.Diagnostic) { return own.bindGenerated(p, program) })
	if problems != nil {
		return nil, view{}, diag.Refusal(problems)
	}
	return b.externs, b.view, nil
}

// bind tries each place from which the externs may be seen, and gives the problems at the likeliest if none will do. It
// calls ungenerated if they name the program's own package, and that does not serve as it is on disk.
func bind(p *typed.Program, ungenerated func(*ownPackage) (binding, []diag.Diagnostic)) (binding, []diag.Diagnostic) {
	externs := extern.Declared(p)
	if len(externs) == 0 {
		return binding{view: view{site: alone}}, nil
	}
	homes := homesOf(p)
	// Those that can only be in the standard library are looked up as they will be built: away from the user's module and
	// settings.
	if !slices.ContainsFunc(externs, homes[0].mayBeInModule) {
		if set, problems := extern.Resolve(p, extern.Config{Dir: os.TempDir(), Env: isolated}); problems == nil {
			return binding{set, view{site: alone}}, nil
		} else if homes[0] = homes[0].inWorkspace(externs); homes[0].module == nil {
			return binding{}, problems
		}
	}
	var likeliest []diag.Diagnostic
	for _, h := range homes {
		b, problems := h.inWorkspace(externs).bind(p, ungenerated)
		if problems == nil {
			return b, nil
		}
		if likeliest == nil || len(problems) < len(likeliest) {
			likeliest = problems
		}
	}
	return binding{}, likeliest
}

func (h home) bind(p *typed.Program, ungenerated func(*ownPackage) (binding, []diag.Diagnostic)) (binding, []diag.Diagnostic) {
	own := h.ownPackage(p)
	if own == nil {
		return view{site: h.site()}.resolve(p)
	}
	if b, problems := own.resolve(p); problems == nil {
		return b, nil
	}
	return ungenerated(own)
}

// resolve checks the externs for a main package in this view.
func (v view) resolve(p *typed.Program) (binding, []diag.Diagnostic) {
	set, problems := extern.Resolve(p, extern.Config{Dir: v.hostDir, Overlay: v.overlay, Env: inModule})
	if set.Standard() {
		v = view{site: alone}
	}
	return binding{set, v}, problems
}

func (h home) mayBeInModule(d *typed.Def) bool {
	root, _, _ := strings.Cut(d.Extern.Path, "/")
	return strings.Contains(root, ".") || strings.HasPrefix(h.importPath()+"/", root+"/")
}
