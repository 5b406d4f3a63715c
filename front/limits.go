package front

import (
	"fmt"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
)

const (
	// MaxFileSize is the size in bytes of the largest source file.
	MaxFileSize = 4 << 20

	// MaxDepth is how deep a declaration may nest. Each operator in a chain and each let counts as a level. It is also
	// the most arguments, parameters, components of a tuple and items of a list pattern, which later passes nest.
	MaxDepth = 1000

	maxErrors = 25

	// maxFailures is how often the parser recovers before it gives up the file, since one recovery may scan far.
	maxFailures = 200
)

func tooDeep(at diag.Span) diag.Diagnostic {
	return diag.Diagnostic{
		Span:    at,
		Message: fmt.Sprintf("this is nested more deeply than the limit of %d levels", MaxDepth),
		Notes:   []string{"Each bracket, each operator in a chain, each guard, each `else if` and each `let ... in` is a level."},
		Hint:    "give some parts a name of their own; a list, and the bindings of one `let`, may be of any length",
	}
}

// descend bounds the parser's own recursion. The caller defers ascend.
func (p *parser) descend() {
	p.depth++
	if p.depth > MaxDepth {
		p.abandon(tooDeep(p.span(p.raw())))
	}
}

func (p *parser) ascend() { p.depth-- }

// checkSize bounds the finished tree, which a chain of operators deepens without any recursion in the parser.
func (p *parser) checkSize(n syntax.Node, depth int) {
	if depth > MaxDepth {
		p.abandon(tooDeep(n.At()))
	}
	if count, what := width(n); count > MaxDepth {
		p.abandon(diag.Diagnostic{Span: n.At(), Message: fmt.Sprintf("this has %d %s, and the limit is %d", count, what, MaxDepth)})
	}
	syntax.Children(n, func(child syntax.Node) { p.checkSize(child, depth+1) })
}

func width(n syntax.Node) (int, string) {
	switch n := n.(type) {
	case *syntax.Apply:
		return len(n.Args), "arguments"
	case *syntax.PatName:
		return len(n.Args), "arguments"
	case *syntax.TypeName:
		return len(n.Args), "arguments"
	case *syntax.Lambda:
		return len(n.Params), "parameters"
	case *syntax.Clause:
		return len(n.Params), "parameters"
	case *syntax.Data:
		return len(n.Params), "parameters"
	case *syntax.Alias:
		return len(n.Params), "parameters"
	case *syntax.Ctor:
		return len(n.Fields), "fields"
	case *syntax.Tuple:
		return len(n.Items), "components"
	case *syntax.PatTuple:
		return len(n.Items), "components"
	case *syntax.TypeTuple:
		return len(n.Items), "components"
	case *syntax.PatList:
		return len(n.Items), "items in a pattern"
	}
	return 0, ""
}
