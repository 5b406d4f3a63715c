package load

import (
	"slices"
	"sort"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
)

// damagedSpans gives the declarations that the parser may have misread. They are still checked, for the editor's sake,
// but whatever is wrong with them is likely to come from the syntax error, so it is not reported.
func damagedSpans(file *syntax.File, syntaxErrors []diag.Diagnostic) (spans []diag.Span) {
	decls := file.Decls
	names := map[string]bool{}
	for _, e := range syntaxErrors {
		last := sort.Search(len(decls), func(i int) bool { return decls[i].At().Start > e.Span.Start }) - 1
		if last < 0 || e.Severity != diag.Error {
			continue
		}
		first := last
		if last > 0 && decls[last].At().Line() == e.Span.Line() && e.Span.StartsLine() { // it may belong to the one before
			first--
		}
		for _, decl := range decls[first : last+1] {
			spans, names[definedName(decl)] = append(spans, decl.At()), true
		}
	}
	for _, decl := range decls {
		if name := definedName(decl); name != "" && names[name] {
			spans = append(spans, decl.At())
		}
	}
	return spans
}

func definedName(decl syntax.Decl) string {
	switch d := decl.(type) {
	case *syntax.Signature:
		return d.Name.Text
	case *syntax.Binding:
		return d.Name.Text
	}
	return ""
}

// Misread reports whether a place is in a declaration that the parser may have misread.
func (p *Program) Misread(at diag.Span) bool {
	return slices.ContainsFunc(p.damaged[at.File], func(s diag.Span) bool { return s.Start <= at.Start && at.Start < s.End })
}

// MayHaveLost reports whether the declaration of a name may be among what the parser misread of a file.
func (p *Program) MayHaveLost(f *File, name string) bool {
	return slices.ContainsFunc(p.damaged[f.Syntax.Source], func(s diag.Span) bool { return strings.Contains(s.Text(), name) })
}
