package recursion

import (
	"slices"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/typed"
)

// Locals says what the typed tree does not show about local definitions.
type Locals struct {
	Recursive map[*typed.Def]bool // those with a mention that is Afresh
	Eager     map[*typed.Def]bool // those that stand for the left side of an @
}

// A Graph holds the mentions between a program's definitions.
type Graph struct {
	nodes  []*node
	nodeOf map[*typed.Def]*node
	Locals
	sources   map[*typed.Def]*source
	positions []int // of each slot's parameter
	budget    int   // the work left for the group of functions being checked
	// generic holds every mention with type arguments, with the node in which it stands.
	generic []*call
}

// A node is a definition that a cycle can pass through.
type node struct {
	index    int
	def      *typed.Def
	parent   *node // nil at the top level
	function bool
	partial  bool // declared so, or local to a node that is
	params   []param
	calls    []*call
}

// A call is a mention with the arguments that it is applied to, if any, or a recursive value where it stands.
type call struct {
	from, to *node
	span     diag.Span
	mention  *typed.Var // nil for a value where it stands
	args     []typed.Expr
	context
}

// A context is what is known at a place in a node's body.
type context struct {
	guarded  bool
	facts    *fact
	under    typed.Expr // the left side of the innermost @ around it, if any
	inLambda bool       // in a function without a name, which is not the node's own
	inRec    bool       // in an arm of rec
	piped    bool       // on the right of |> or <|>
}

// NewGraph builds the graph of the top-level definitions defs. Mentions of any others are left out.
func NewGraph(defs []*typed.Def, locals Locals) *Graph {
	g := &Graph{nodeOf: map[*typed.Def]*node{}, Locals: locals, sources: map[*typed.Def]*source{}}
	for _, def := range defs {
		g.addNode(def, nil)
	}
	for _, def := range defs {
		g.walkNode(g.nodeOf[def], nil)
	}
	return g
}

func isFunction(body typed.Expr) bool {
	switch e := body.(type) {
	case *typed.Lambda:
		return true
	case *typed.Fix:
		return isFunction(e.Body)
	}
	return false
}

func (g *Graph) addNode(def *typed.Def, parent *node) {
	n := &node{index: len(g.nodes), def: def, parent: parent, function: isFunction(def.Body)}
	n.partial = def.Partial && n.function || parent != nil && parent.partial
	g.nodes, g.nodeOf[def] = append(g.nodes, n), n
}

func (g *Graph) walkNode(n *node, facts *fact) {
	next := notResult
	if n.function {
		next = 0
	}
	walker{g, n}.expr(n.def.Body, context{facts: facts}, next)
}

// A walker collects the calls of one node.
type walker struct {
	*Graph
	node *node
}

// notResult marks an expression whose value is not the node's result.
const notResult = -1

func (w walker) exprs(exprs []typed.Expr, at context) {
	for _, e := range exprs {
		w.expr(e, at, notResult)
	}
}

// expr walks an expression. If it is the node's result, a lambda there takes the node's parameters from next on.
func (w walker) expr(expr typed.Expr, at context, next int) {
	switch e := expr.(type) {
	case *typed.Var:
		w.mention(e, nil, at)
	case *typed.Apply:
		function, args := e.Func, e.Args
		for inner, ok := function.(*typed.Apply); ok; inner, ok = function.(*typed.Apply) {
			function, args = inner.Func, slices.Concat(inner.Args, args)
		}
		if v, ok := function.(*typed.Var); ok {
			w.mention(v, args, at)
		} else {
			w.expr(function, at, notResult)
		}
		w.exprs(args, at)
	case *typed.Lambda:
		w.lambda(e, at, next)
	case *typed.Let:
		w.let(e.Defs, at)
		w.expr(e.Body, at, next)
	case *typed.Case:
		w.expr(e.Subject, at, notResult)
		subject := &source{expr: e.Subject, facts: at.facts}
		for _, clause := range e.Clauses {
			inner := at
			inner.facts = w.bind(clause.Patterns[0], subject, at.facts)
			w.expr(clause.Body, inner, next)
		}
	case *typed.Rec: // its variables get no size: a result of rec can be anything
		w.expr(e.Subject, at, notResult)
		at.inRec = true
		for _, clause := range e.Clauses {
			w.expr(clause.Body, at, notResult)
		}
	case *typed.Fix:
		if next != 0 {
			next = notResult
		}
		w.expr(e.Body, at, next)
	case *typed.Delay:
		at.guarded = true
		w.expr(e.Body, at, notResult)
	case *typed.Construct:
		w.exprs(e.Args, at)
	case *typed.Tuple:
		w.exprs(e.Items, at)
	case *typed.List:
		w.exprs(e.Items, at)
	case *typed.Prim:
		for i, arg := range e.Args {
			at.piped = at.piped || e.Op == typed.OpApplyLater && i == 1
			w.expr(arg, at, notResult)
		}
	}
}

func (w walker) lambda(e *typed.Lambda, at context, next int) {
	at.inLambda = at.inLambda || next == notResult
	for _, clause := range e.Clauses {
		inner, after := at, notResult
		if next != notResult {
			after = next + len(clause.Patterns)
			for i, p := range clause.Patterns {
				if next+i == len(w.node.params) {
					w.node.params = append(w.node.params, w.newParam(next+i, p.At().Type))
				}
				inner.facts = w.bind(p, &source{size: w.node.params[next+i].size(), known: true}, inner.facts)
			}
		}
		w.expr(clause.Body, inner, after)
	}
}

func (w walker) let(defs []*typed.Def, at context) {
	for _, def := range defs {
		if isFunction(def.Body) || w.Recursive[def] {
			w.addNode(def, w.node)
		} else {
			w.sources[def] = &source{expr: def.Body, facts: at.facts}
		}
	}
	for _, def := range defs {
		n := w.nodeOf[def]
		if n == nil {
			inner := at
			if w.Eager[def] {
				inner.under = def.Body
			}
			w.expr(def.Body, inner, notResult)
			continue
		}
		if !n.function {
			w.node.calls = append(w.node.calls, &call{from: w.node, to: n, span: def.Span, context: at})
		}
		w.walkNode(n, at.facts)
	}
}

func (w walker) mention(v *typed.Var, args []typed.Expr, at context) {
	to := w.nodeOf[v.Def]
	if to == nil && len(v.TypeArgs) == 0 {
		return
	}
	c := &call{from: w.node, to: to, span: v.Span, mention: v, args: args, context: at}
	if len(v.TypeArgs) > 0 {
		w.generic = append(w.generic, c)
	}
	// Any other mention of a local value only shares what was computed where it stands.
	if to != nil && (to.function || to.parent == nil || v.Afresh) {
		w.node.calls = append(w.node.calls, c)
	}
}
