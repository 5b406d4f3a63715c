package gen

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/gomod"
	"rizzo2go/internal/ir/typed"
)

// handWritten lists what the package's other files declare. Tests and files for other systems count, since they are
// compiled with the generated file too.
func handWritten(output, pkg string) (declared []gomod.Declaration) {
	for _, s := range gomod.Sources(filepath.Dir(output)) {
		if s.Path != output && s.Package == pkg && !s.Aside && !isOurs(s.Path) {
			text, _ := os.ReadFile(s.Path) // the go command reports a file that cannot be read or parsed
			declared = append(declared, gomod.Declarations(shorten(s.Path), text)...)
		}
	}
	return declared
}

// clashes reports each name that a hand-written file of the package takes and the generated file needs.
func (t *target) clashes(p *typed.Program, source []byte) (found []diag.Diagnostic) {
	ours := map[string]gomod.Declaration{}
	for _, d := range gomod.Declarations(shorten(t.output), source) {
		ours[d.String()] = d
	}
	for _, d := range t.handWritten {
		if t.options.Declared[d.Owner] {
			continue // if the type is generated too, that clash says it all
		}
		if other, taken := ours[d.String()]; taken && (!d.Imported || !other.Imported) {
			found = append(found, clash(p, d, other))
		} else if !d.Imported && types.Universe.Lookup(d.String()) != nil && d.Name != "any" && mentions(source, d.Name) {
			// It may mean what Go's does, as the helpers from before Go had min and max do.
			found = append(found, diag.Diagnostic{
				Severity: diag.Warning, Span: d.At,
				Message: fmt.Sprintf("this hides Go's own `%s`, which %s uses", d.Name, shorten(t.output)),
				Hint:    "rename or remove it, or " + ownFolder,
			})
		}
	}
	return found
}

const ownFolder = "generate into a folder of its own with -o"

func clash(p *typed.Program, theirs, ours gomod.Declaration) diag.Diagnostic {
	line := ours.At.File.Line(ours.At.File.LineOf(ours.At.Start))
	d := diag.Diagnostic{
		Span: theirs.At, Message: fmt.Sprintf("`%s` is declared here, and by the generated code too", theirs),
		Notes: []string{fmt.Sprintf("%s would have: %s", ours.At.File.Name, strings.Trim(line, "\t {"))},
		Hint:  "rename this one, or " + ownFolder,
	}
	if origin := originOf(p, ours); origin != "" {
		d.Notes = append(d.Notes, "that comes from "+origin)
		d.Hint = "rename one of the two, or " + ownFolder
	}
	return d
}

// originOf says what a generated name stands for in the user's Rizzo files. The fixed parts of the API have no origin.
func originOf(p *typed.Program, d gomod.Declaration) string {
	named := func(goName, rizzo string, prefixes ...string) bool {
		return slices.ContainsFunc(prefixes, func(prefix string) bool {
			return strings.EqualFold(goName, strings.ReplaceAll(prefix+rizzo, "'", ""))
		})
	}
	for _, def := range slices.Concat(p.Inputs, p.Defs) {
		if d.Owner != "" && named(d.Name, def.Name, "Send", "Feed", "On") {
			return fmt.Sprintf("`%s`, at %s", def.Name, def.Span)
		}
	}
	typeName, _, _ := strings.Cut(d.String(), ".")
	for _, data := range p.Datas {
		if data.Span.File == nil || strings.HasPrefix(data.Span.File.Name, "std/") || !token.IsExported(typeName) {
			continue
		}
		if named(typeName, data.Name, "", data.Module) {
			return fmt.Sprintf("`%s`, at %s", data.Name, data.Span)
		}
		for _, c := range data.Ctors {
			if named(typeName, c.Name, "", data.Name) {
				return fmt.Sprintf("the constructor `%s` of `%s`, at %s", c.Name, data.Name, data.Span)
			}
		}
	}
	return ""
}

func mentions(source []byte, name string) bool {
	tree, _ := parser.ParseFile(token.NewFileSet(), "", source, parser.SkipObjectResolution) // we wrote it
	for node := range ast.Preorder(tree) {
		if id, ok := node.(*ast.Ident); ok && id.Name == name {
			return true
		}
	}
	return false
}
