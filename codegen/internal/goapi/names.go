package goapi

import (
	"cmp"
	"go/token"
	"slices"
	"strconv"
	"strings"

	"rizzo2go/codegen/internal/emit"
	"rizzo2go/internal/extern"
	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/typed"
)

// publicNames holds the exported names of a generated package. The program's types get theirs first, then its
// constructors, and last the API's own declarations, so a user's name changes only for New or for another of theirs.
//
// A module's private constructors, and the types that only they hold, are declared too, so that JSON is still the
// protocol's. They have unexported names, since a host must not come to depend on them.
type publicNames struct {
	taken  emit.Namespace
	types  []*core.Type         // all that the inputs, the entry point and the outputs hold
	datas  []*typed.Data        // their declarations, the program's own first
	sent   map[*typed.Data]bool // those that an input carries
	ofData map[*typed.Data]string
	ofCtor map[*typed.Ctor]string
	ofAPI  map[string]string
	forms  map[formKey]*extern.Form
}

// public gives the exported names, which are chosen on first use.
func (g *generator) public() *publicNames {
	if g.exported != nil {
		return g.exported
	}
	var payloads []*core.Type
	for _, input := range g.Prog.Inputs {
		payloads = append(payloads, input.Type.Elem())
	}
	roots, never := slices.Clone(payloads), func(*typed.Ctor) bool { return false }
	if g.Prog.Main != nil {
		roots = append(roots, g.Prog.Main.Type)
	}
	for _, o := range g.Prog.Outputs {
		roots = append(roots, o.Item)
	}
	p := newPublicNames("New")
	g.exported = p
	p.types, p.sent = heldTypes(roots, never), declarations(heldTypes(payloads, never))
	visible := declarations(heldTypes(roots, p.private))
	for _, t := range p.types {
		if t.Kind == core.Data && !slices.Contains(p.datas, t.Decl) {
			p.datas = append(p.datas, t.Decl)
		}
	}
	own := g.Prog.Source.File
	slices.SortStableFunc(p.datas, func(a, b *typed.Data) int {
		place := func(d *typed.Data) int {
			if d.Span.File == own {
				return d.Span.Start
			}
			return len(own.Text)
		}
		return cmp.Compare(place(a), place(b))
	})
	p.nameDatas(g.Prog.Source.Builtins, visible, func(name string) string { return g.Names.Fresh("rzHidden" + emit.Title(name)) })
	return p
}

func newPublicNames(reserved ...string) *publicNames {
	p := &publicNames{
		taken: emit.Namespace{}, ofData: map[*typed.Data]string{}, ofCtor: map[*typed.Ctor]string{}, ofAPI: map[string]string{},
		forms: map[formKey]*extern.Form{},
	}
	for _, name := range reserved {
		p.taken.Fresh(name)
	}
	return p
}

// nameDatas names p.datas and their constructors, with hide for those that a host must not see.
func (p *publicNames) nameDatas(builtins typed.Builtins, visible map[*typed.Data]bool, hide func(name string) string) {
	for _, d := range p.datas {
		name := d.Name
		if d == builtins.Sum {
			name = "Sum"
		}
		if visible[d] {
			p.ofData[d] = p.pick(emit.Title(d.Module), name)
		} else {
			p.ofData[d] = hide(name)
		}
	}
	for _, d := range p.datas {
		if d.Collection != nil {
			continue
		}
		for _, c := range d.Ctors {
			switch {
			case p.kind(d) == extern.Struct:
				p.ofCtor[c] = p.ofData[d]
			case visible[d] && !p.private(c):
				p.ofCtor[c] = p.pick(p.ofData[d], c.Name)
			default:
				p.ofCtor[c] = hide(c.Name)
			}
		}
	}
}

// private reports whether a constructor is its module's secret. It cannot be if the host must build it for an input.
func (p *publicNames) private(c *typed.Ctor) bool {
	return c != nil && c.Data.Module != "" && strings.HasPrefix(c.Name, "_") && !p.sent[c.Data]
}

// kind says what d becomes in Go. Only an interface can keep a constructor to itself.
func (p *publicNames) kind(d *typed.Data) extern.Kind {
	switch {
	case d.Collection != nil:
		return extern.Collection
	case slices.ContainsFunc(d.Ctors, p.private):
	case d.IsEnum():
		return extern.Constants
	case isStruct(d):
		return extern.Struct
	}
	return extern.Interface
}

// pick gives the exported form of name, with a prefix if that is taken, and a number if that is too.
func (p *publicNames) pick(prefix, name string) string {
	if name = exportedName(name); p.taken[name] != 0 {
		name = exportedName(prefix + name)
	}
	return p.taken.Fresh(name)
}

// apiName gives the name under which the package declares a part of its API, such as Program.
func (g *generator) apiName(name string) string {
	p := g.public()
	if p.ofAPI[name] == "" {
		p.ofAPI[name] = p.pick("Rizzo", name)
	}
	return p.ofAPI[name]
}

// yieldingName is apiName for a part of the API that also gives way to the package's hand-written files, which may be
// older than it.
func (g *generator) yieldingName(name string) string {
	if p := g.public(); g.Opts.Declared[name] && p.taken[name] == 0 {
		p.taken.Fresh(name)
	}
	return g.apiName(name)
}

// typeParam gives a name for a type parameter that hides none of the package's.
func (g *generator) typeParam(name string) string {
	name = exportedName(name)
	for g.public().taken[name] != 0 {
		name += "_"
	}
	return name
}

// exportedName puts X before a name whose first letter has no capital.
func exportedName(name string) string {
	if name = emit.Title(name); !token.IsExported(name) {
		return "X" + name
	}
	return name
}

// heldTypes lists the roots and all that their values hold, without looking into the constructors to skip.
func heldTypes(roots []*core.Type, skip func(*typed.Ctor) bool) (types []*core.Type) {
	seen := map[*core.Type]bool{}
	add := func(more []*core.Type) {
		for _, t := range more {
			if !seen[t] {
				seen[t], types = true, append(types, t)
			}
		}
	}
	add(roots)
	for i := 0; i < len(types); i++ {
		if t := types[i]; opaqueKinds[t.Kind] == "" {
			add(t.Args)
			for _, c := range t.Ctors {
				if !skip(c.Decl) && !t.IsCollection() {
					add(c.Fields)
				}
			}
		}
	}
	return types
}

func declarations(types []*core.Type) map[*typed.Data]bool {
	datas := map[*typed.Data]bool{}
	for _, t := range types {
		datas[t.Decl] = true
	}
	return datas
}

var opaqueKinds = map[core.Kind]string{core.Function: "function", core.Later: "later", core.Delay: "delay"}

// isStruct reports whether d can be one Go struct. A struct cannot hold itself, so a type that would is an interface,
// like one with several constructors.
func isStruct(d *typed.Data) bool {
	seen := map[*typed.Data]bool{}
	var holds func(t *typed.Type) bool
	fieldsHold := func(d *typed.Data) bool {
		return slices.ContainsFunc(d.Ctors[0].Fields, func(f typed.Field) bool { return holds(f.Type) })
	}
	holds = func(t *typed.Type) bool {
		switch {
		case t.Kind == typed.KindTuple:
		case t.Kind != typed.KindData:
			return false
		case t.Data == d:
			return true
		case len(t.Data.Ctors) > 1:
			if t.Data.Name != "Maybe" {
				return false
			}
		case !seen[t.Data]:
			if seen[t.Data] = true; fieldsHold(t.Data) {
				return true
			}
		}
		return slices.ContainsFunc(t.Args, holds)
	}
	return len(d.Ctors) == 1 && !fieldsHold(d)
}

// fieldNames gives the exported names of a constructor's fields.
func fieldNames(c *core.Ctor) []string {
	taken := emit.Namespace{"MarshalJSON": 1, "UnmarshalJSON": 1}
	names := make([]string, len(c.Fields))
	for i := range names {
		switch {
		case c.Decl != nil && c.Decl.Record:
			names[i] = taken.Fresh(exportedName(c.Decl.Fields[i].Name))
		case len(names) == 1:
			names[i] = "Value"
		default:
			names[i] = "V" + strconv.Itoa(i+1)
		}
	}
	return names
}
