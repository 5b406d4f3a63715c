package front

import (
	"path"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
)

func (p *parser) importDecl() syntax.Decl {
	start, d := p.next().start, &syntax.Import{}
	p.refuseForeignImport()
	if p.peek() == tLiteral && p.raw().value.Kind == syntax.StringLiteral {
		d.Path = norm.NFC.String(p.raw().value.Text)
		p.checkImportPath(d.Path)
		d.Module = syntax.Name{Place: syntax.Place{Span: p.span(p.next())}, Text: path.Base(d.Path)}
	} else {
		d.Module = p.moduleName(func(name string) string { return "`import " + name + "` reads " + name + ".rizzo beside this file" })
	}
	p.refuseForeignImport()
	if p.atWord("as") {
		p.next()
		d.As = p.moduleName(func(name string) string { return "write " + quote("as "+name) })
		p.refuseForeignImport()
	}
	if p.peek() == tLParen {
		p.bracketedItems(func() {
			if len(d.Names) == 0 && p.after(1).kind != tComma && p.accept(tDotDot) {
				d.All = true
				return
			}
			d.Names = append(d.Names, p.name("a name to import, or `..` alone"))
		})
	}
	d.Place = p.from(start)
	return d
}

// moduleName takes the name of a module. hint says what to write, given the name with a capital.
func (p *parser) moduleName(hint func(string) string) syntax.Name {
	name := p.name("the name of a module")
	if !syntax.IsUpper(name.Text) {
		p.fail(diag.Diagnostic{Span: name.Span, Message: "the name of a module starts with a capital letter", Hint: hint(capitalise(name.Text))})
	}
	return name
}

// checkImportPath admits the paths that mean the same on every machine and operating system.
func (p *parser) checkImportPath(written string) {
	const example = `write a path from this file's folder, as in import "../shared/Geometry"`
	name := path.Base(written)
	first, _ := utf8.DecodeRuneInString(name)
	small := unicode.IsLower(first) && !strings.HasSuffix(written, "/") && strings.TrimLeftFunc(name, syntax.ContinuesName) == ""
	renamed := p.after(1).kind == tName && p.after(1).text == "as"
	unportable := func(element string) bool {
		return strings.ContainsAny(element, `<>:"|?*`) || strings.ContainsFunc(element, unicode.IsControl) ||
			element != "." && element != ".." && strings.TrimRight(element, ". ") != element
	}
	switch {
	case strings.HasPrefix(written, "/") || strings.HasPrefix(written, "~/") || len(written) > 1 && written[1] == ':':
		p.refuse("the path of an import is relative, so that the project works on any machine", example)
	case strings.Contains(written, `\`):
		p.refuse("the folders of an import are separated by `/`, on every system", "write "+strconv.Quote(strings.ReplaceAll(written, `\`, "/")))
	case strings.HasSuffix(written, syntax.Extension):
		p.refuse("an import leaves out the file's extension", "write "+strconv.Quote(strings.TrimSuffix(written, syntax.Extension)))
	case small && !renamed:
		p.refuse("a file whose name starts with a small letter needs `as`, to give it the name of a module",
			"for "+name+syntax.Extension+", write import "+strconv.Quote(written)+" as "+capitalise(name)+`; to call Go, write extern sqrt : Float -> Float = "math.Sqrt"`)
	case !small && !syntax.IsUpper(name) || strings.HasSuffix(written, "/") || strings.TrimLeftFunc(name, syntax.ContinuesName) != "":
		p.refuse("the path of an import ends in the name of a Rizzo module, which starts with a capital letter",
			example+`; to call Go, write extern sqrt : Float -> Float = "math.Sqrt"`)
	}
	for element := range strings.SplitSeq(written, "/") {
		if unportable(element) {
			p.refuse("not every system can have a folder named "+strconv.Quote(element), `rename it: it may hold none of < > : " | ? *, and may not end in a dot or a space`)
		}
	}
}

func (p *parser) refuseForeignImport() {
	switch {
	case p.atWord("qualified") || p.atWord("hiding"):
		p.refuse("an import has no "+p.describe(p.raw()), "`import Geometry` gives Geometry.area, and `import Geometry (area)` also gives area")
	case p.atWord("exposing"):
		p.refuse("an import has no `exposing`", "remove the word, and keep the brackets")
	case p.peek() == tDot && p.after(-1).kind == tName:
		p.refuse("the name of a module has no dots", `for one in another folder, write import "shapes/Geometry"; List, Map and the other standard modules need no import`)
	case p.peek() == tDot || p.peek() == tDotDot || p.atOp(syntax.OpDiv) || p.peek() == tName && p.after(1).text == string(syntax.OpDiv):
		p.refuse("the path of an import goes in quotes", `write import "../shared/Geometry"`)
	case p.peek() == tName && p.after(-1).kind == tImport && p.after(1).kind == tLiteral && !p.offside(p.pos+1):
		p.refuse("the other name of a module goes after its path", "write import "+p.after(1).text+" as "+capitalise(p.raw().text))
	}
}
