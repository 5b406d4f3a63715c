package lsp

import (
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
)

func inspect(f *syntax.File, visit func(syntax.Node) bool) {
	for _, d := range f.Decls {
		syntax.Inspect(d, visit)
	}
}

// enclosing gives the nodes around the cursor, outermost first.
func (c cursor) enclosing() []syntax.Node {
	var nodes []syntax.Node
	inspect(c.module.Syntax, func(n syntax.Node) bool {
		inside := touches(n.At(), c.offset)
		if inside {
			nodes = append(nodes, n)
		}
		return inside
	})
	return nodes
}

// declaringNames gives the offsets of the names that declare something: a signature and each clause do too.
func declaringNames(m *names.Module) map[int]bool {
	offsets := map[int]bool{}
	for _, u := range m.Uses {
		if u.Span == u.Symbol.Span {
			offsets[u.Span.Start] = true
		}
	}
	inspect(m.Syntax, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Signature:
			offsets[n.Name.Span.Start] = true
		case *syntax.Clause:
			offsets[n.Name.Span.Start] = true
		}
		return true
	})
	return offsets
}

// puns gives the offsets of the fields in patterns that are written without a pattern of their own.
func puns(f *syntax.File) map[int]bool {
	offsets := map[int]bool{}
	inspect(f, func(n syntax.Node) bool {
		if field, ok := n.(*syntax.PatField); ok && field.Pattern.At() == field.Name.Span {
			offsets[field.Span.Start] = true
		}
		return true
	})
	return offsets
}
