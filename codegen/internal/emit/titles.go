package emit

import (
	"cmp"
	"slices"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/core"
)

// The user's code is named as in its source. The library's has many versions, so each is named after the definition of the
// user's that it was made for, as rzAlarmScanTail is, or else after its types, as rzMapInsertStringInt is.

// findTitles gives the part of a Go name that stands for each function.
func (g *Generator) findTitles() map[*core.Func]string {
	owners, versions := g.findOwners(), map[string]int{}
	for _, f := range g.Prog.Funcs {
		versions[f.Name]++
	}
	titles := map[*core.Func]string{}
	for _, f := range g.Prog.Funcs {
		switch title, short := camel(f.Name), camel(f.Name[strings.LastIndex(f.Name, ".")+1:]); {
		case isUsers(f.Span) && (versions[f.Name] == 1 || strings.HasSuffix(f.Name, owners[f])):
			titles[f] = title
		case owners[f] != "":
			titles[f] = camel(owners[f]) + short
		case versions[f.Name] > 1:
			titles[f] = title + g.typeHint(f)
		default:
			titles[f] = title
		}
	}
	return titles
}

// findOwners gives each function the definition of the user's whose code is in it, or else the one that leads to it. That is
// "" if there are several.
func (g *Generator) findOwners() map[*core.Func]string {
	owners, own := map[*core.Func]string{}, map[*core.Func]bool{}
	for _, f := range g.Prog.Funcs {
		name := g.definitionAt(f.Span)
		f.Body.Walk(func(b *core.Bind) {
			if name == "" {
				name = g.definitionAt(b.Span)
			}
		})
		if name != "" {
			owners[f], own[f] = name, true
		}
	}
	for work := slices.Clone(g.Prog.Funcs); len(work) > 0; work = work[1:] {
		f := work[0]
		if _, known := owners[f]; !known {
			continue
		}
		f.Body.Walk(func(b *core.Bind) {
			code, name := b.Code(), cmp.Or(g.definitionAt(b.Span), owners[f])
			switch before, known := owners[code]; {
			case code == nil || own[code] || known && (before == name || before == ""):
			case known:
				owners[code], work = "", append(work, code)
			default:
				owners[code], work = name, append(work, code)
			}
		})
	}
	return owners
}

func isUsers(at diag.Span) bool { return at.File != nil && !at.File.Library }

// definitionAt names the user's top-level definition that holds a span, or gives "".
func (g *Generator) definitionAt(at diag.Span) string {
	if !isUsers(at) {
		return ""
	}
	if g.definitions == nil {
		g.definitions = map[*diag.File][]definition{}
		for _, def := range g.Prog.Source.Defs {
			g.definitions[def.Span.File] = append(g.definitions[def.Span.File], definition{def.Name, def.Span.Start})
		}
		for _, defs := range g.definitions {
			slices.SortStableFunc(defs, func(a, b definition) int { return a.start - b.start })
		}
	}
	defs := g.definitions[at.File]
	if after, _ := slices.BinarySearchFunc(defs, at.Start+1, func(d definition, start int) int { return d.start - start }); after > 0 {
		return defs[after-1].name
	}
	return ""
}

type definition struct {
	name  string
	start int
}

// typeHint spells what most likely tells one version of a polymorphic function from another.
func (g *Generator) typeHint(f *core.Func) (hint string) {
	t := f.Result
	if i := slices.IndexFunc(f.Params, func(v *core.Var) bool { return v.Type.Decl != nil && len(v.Type.Args) > 0 }); i >= 0 && t.Kind != core.Sig {
		t = f.Params[i].Type
	} else if len(f.Params) > 0 && len(t.Args) == 0 {
		return g.typeName(f.Params[0].Type)
	}
	for _, arg := range t.Args {
		hint += g.typeName(arg)
	}
	return hint
}

// camel gives a name such as Map._rotateLeft as the later part of a Go name.
func camel(name string) (title string) {
	for part := range strings.SplitSeq(name, ".") {
		title += Title(part)
	}
	return title
}

// findFieldNames gives each field of a constructor the name that patterns most often give it.
func findFieldNames(p *core.Program) map[ctorField]string {
	type named struct {
		ctorField
		name string
	}
	names, count := map[ctorField]string{}, map[named]int{}
	for _, f := range p.Funcs {
		f.Body.Walk(func(b *core.Bind) {
			if b.Op != core.OpField || b.Var.Name == "" {
				return
			}
			field := ctorField{b.Ctor.Decl, b.Index}
			if count[named{field, b.Var.Name}]++; count[named{field, b.Var.Name}] > count[named{field, names[field]}] {
				names[field] = b.Var.Name
			}
		})
	}
	return names
}

type ctorField struct {
	ctor  any
	index int
}

var kindNouns = [...]string{
	core.Unit: "unit", core.Int: "n", core.Nat: "n", core.Float: "x", core.Char: "char", core.String: "text", core.Bool: "ok",
	core.Tuple: "tuple", core.List: "list", core.Maybe: "maybe", core.Function: "f", core.Delay: "delay", core.Later: "later",
	core.Sig: "signal", core.Chan: "channel",
}

// defaultName names a variable that has no name in the source, after its type.
func defaultName(t *core.Type) string {
	switch {
	case t.Kind != core.Data:
		return kindNouns[t.Kind]
	case t.IsMap():
		return "table"
	}
	if name := Title(t.Decl.Name); name != "" && 'A' <= name[0] && name[0] <= 'Z' {
		return strings.ToLower(name[:1]) + name[1:]
	}
	return "value"
}

// nameFor names the variable of a binding after where its value comes from, if the source gives it no name.
func nameFor(b *core.Bind) string {
	switch {
	case b.Op == core.OpAfter || b.Op == core.OpEvery:
		return "timer"
	case b.Op == core.OpAdvance && b.Args[0].Type.Kind == core.Chan:
		return "event"
	case b.Op == core.OpHead:
		return "head"
	case b.Op == core.OpField && b.Ctor.Decl != nil && b.Index < len(b.Ctor.Decl.Fields):
		return b.Ctor.Decl.Fields[b.Index].Name
	}
	return ""
}
