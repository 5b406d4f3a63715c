package codegen

import (
	"cmp"
	"go/doc/comment"
	"go/token"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/core"
	"rizzo2go/internal/extern"
	"rizzo2go/internal/typed"
)

// publicNames holds the exported names of a generated package. The program's types get theirs first, then its
// constructors, and last the API's own declarations, so a user's name changes only for New or for another of theirs.
type publicNames struct {
	taken  namespace
	types  []*core.Type  // all that the inputs and the entry point expose
	datas  []*typed.Data // their declarations, the program's own first
	ofData map[*typed.Data]string
	ofCtor map[*typed.Ctor]string
	ofAPI  map[string]string
	forms  map[*core.Type]*extern.Form
}

// public gives the exported names, which are chosen on first use.
func (g *generator) public() *publicNames {
	if g.exported != nil {
		return g.exported
	}
	p := &publicNames{
		taken: namespace{"New": 1}, types: exposedTypes(g.prog), ofData: map[*typed.Data]string{},
		ofCtor: map[*typed.Ctor]string{}, ofAPI: map[string]string{}, forms: map[*core.Type]*extern.Form{},
	}
	g.exported = p
	for _, t := range p.types {
		if t.Kind == core.Data && !slices.Contains(p.datas, t.Decl) {
			p.datas = append(p.datas, t.Decl)
		}
	}
	own := g.prog.Source.File
	slices.SortStableFunc(p.datas, func(a, b *typed.Data) int {
		place := func(d *typed.Data) int {
			if d.Span.File == own {
				return d.Span.Start
			}
			return len(own.Text)
		}
		return cmp.Compare(place(a), place(b))
	})
	for _, d := range p.datas {
		name := d.Name
		if d == g.prog.Source.Builtins.Sum {
			name = "Sum"
		}
		p.ofData[d] = p.pick(title(d.Module), name)
	}
	for _, d := range p.datas {
		for _, c := range d.Ctors {
			if isStruct(d) {
				p.ofCtor[c] = p.ofData[d]
			} else {
				p.ofCtor[c] = p.pick(p.ofData[d], c.Name)
			}
		}
	}
	return p
}

// pick gives the exported form of name, with a prefix if that is taken, and a number if that is too.
func (p *publicNames) pick(prefix, name string) string {
	if name = exportedName(name); p.taken[name] != 0 {
		name = exportedName(prefix + name)
	}
	return p.taken.fresh(name)
}

// apiName gives the name under which the package declares a part of its API, such as Program.
func (g *generator) apiName(name string) string {
	p := g.public()
	if p.ofAPI[name] == "" {
		p.ofAPI[name] = p.pick("Rizzo", name)
	}
	return p.ofAPI[name]
}

// exportedName puts X before a name whose first letter has no capital.
func exportedName(name string) string {
	if name = title(name); !token.IsExported(name) {
		return "X" + name
	}
	return name
}

func exposedTypes(prog *core.Program) []*core.Type {
	var types []*core.Type
	seen := map[*core.Type]bool{}
	add := func(t *core.Type) {
		if !seen[t] {
			seen[t], types = true, append(types, t)
		}
	}
	for _, input := range prog.Inputs {
		add(input.Type.Elem())
	}
	add(prog.Main.Type)
	for i := 0; i < len(types); i++ {
		if t := types[i]; opaqueKinds[t.Kind] == "" {
			for _, part := range slices.Concat(t.Args, t.Parts()) {
				add(part)
			}
		}
	}
	return types
}

var opaqueKinds = map[core.Kind]string{core.Function: "function", core.Later: "later", core.Delay: "delay"}

// isEnum reports whether d becomes Go constants.
func isEnum(d *typed.Data) bool {
	return !slices.ContainsFunc(d.Ctors, func(c *typed.Ctor) bool { return len(c.Fields) > 0 })
}

// isStruct reports whether d becomes one Go struct. A struct cannot hold itself, so a type that would is an interface,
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
	return len(d.Ctors) == 1 && !isEnum(d) && !fieldsHold(d)
}

// fieldNames gives the exported names of a constructor's fields.
func fieldNames(c *core.Ctor) []string {
	taken := namespace{"MarshalJSON": 1, "UnmarshalJSON": 1}
	names := make([]string, len(c.Fields))
	for i := range names {
		switch {
		case c.Decl != nil && c.Decl.Record:
			names[i] = taken.fresh(exportedName(c.Decl.Fields[i].Name))
		case len(names) == 1:
			names[i] = "Value"
		default:
			names[i] = "V" + strconv.Itoa(i+1)
		}
	}
	return names
}

// docComment starts a declaration with docLines.
func docComment(paragraphs ...string) *jen.Statement {
	doc := jen.Null()
	for _, line := range docLines(paragraphs...) {
		doc.Comment(line).Line()
	}
	return doc
}

// docLines makes a comment of paragraphs, which may be users' text. Go reads no part of it as code or as a directive.
func docLines(paragraphs ...string) (lines []string) {
	text := strings.Join(slices.DeleteFunc(paragraphs, func(p string) bool { return strings.TrimSpace(p) == "" }), "\n\n")
	text = buildTags.Replace(strings.Map(func(r rune) rune {
		if r != '\t' && r != '\n' && (unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) || r == '\uFEFF') {
			return -1
		}
		return r
	}, text))
	// This is the layout that gofmt would give it.
	for line := range strings.Lines(string(new(comment.Printer).Comment(new(comment.Parser).Parse(text)))) {
		if !strings.HasPrefix(line, "\t") {
			line = " " + line
		}
		lines = append(lines, strings.TrimRightFunc("//"+line, unicode.IsSpace))
	}
	return lines
}

// buildTags defuses what gofmt and go vet take for a build constraint, even in the middle of a file.
var buildTags = strings.NewReplacer("+build", "+ build", "go:build", "go: build")
