package lsp

import (
	"rizzo2go/front"
	"rizzo2go/typecheck"
)

func inspect(f *front.File, visit func(front.Node) bool) {
	for _, d := range f.Decls {
		front.Inspect(d, visit)
	}
}

// enclosing gives the nodes around the cursor, outermost first.
func (c cursor) enclosing() []front.Node {
	var nodes []front.Node
	inspect(c.module.Syntax, func(n front.Node) bool {
		inside := touches(n.At(), c.offset)
		if inside {
			nodes = append(nodes, n)
		}
		return inside
	})
	return nodes
}

// declaringNames gives the offsets of the names that declare something: a signature and each clause do too.
func declaringNames(m *typecheck.Module) map[int]bool {
	offsets := map[int]bool{}
	for _, u := range m.Uses {
		if u.Span == u.Symbol.Span {
			offsets[u.Span.Start] = true
		}
	}
	inspect(m.Syntax, func(n front.Node) bool {
		switch n := n.(type) {
		case *front.Signature:
			offsets[n.Name.Span.Start] = true
		case *front.Clause:
			offsets[n.Name.Span.Start] = true
		}
		return true
	})
	return offsets
}

// puns gives the offsets of the fields in patterns that are written without a pattern of their own.
func puns(f *front.File) map[int]bool {
	offsets := map[int]bool{}
	inspect(f, func(n front.Node) bool {
		if field, ok := n.(*front.PatField); ok && field.Pattern.At() == field.Name.Span {
			offsets[field.Span.Start] = true
		}
		return true
	})
	return offsets
}
