package recursion

import (
	"slices"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/typed"
)

// Marks says what the typed tree does not show.
type Marks struct {
	Recursive   map[*typed.Def]bool     // the definitions with a mention that is Afresh
	Eager       map[*typed.Def]bool     // those that stand for the left side of an @
	Constrained map[*typed.TypeVar]bool // the type parameters that a function knows something about
}

// A Graph holds the mentions between a program's definitions.
type Graph struct {
	nodes  []*node
	nodeOf map[*typed.Def]*node
	Marks
	// generic holds every mention with type arguments, with the node in which it stands.
	generic []*call
	// valueUses holds the mentions of each local value that is no node.
	valueUses map[*typed.Def][]*call

	sources map[*typed.Def]*source
	factsIn map[*typed.Clause]*fact
	places  []place // of each slot
	budget  int     // the work left for the group of functions being checked

	paramOf map[*typed.Def]param
	eager   map[param]bool

	fates map[*typed.Var]fate
}

// A node is a definition that a cycle can pass through.
type node struct {
	index    int
	def      *typed.Def
	parent   *node // nil at the top level
	function bool
	partial  bool // declared so, or local to a node that is
	arity    int  // how many arguments it takes before any of its body runs
	params   []*source
	result   *source // of a call with arity arguments, in terms of params; nil if the body is no lambda
	calls    []*call
	// paramUses are the mentions, outside any delay, of its parameters and those of the enclosing nodes.
	paramUses []*call
}

// A call is a mention with the arguments that it is applied to, if any, or a recursive value where it stands.
type call struct {
	from, to *node
	span     diag.Span
	mention  *typed.Var // nil for a value where it stands
	args     []typed.Expr
	given    []*source // args, and then any that the function to which it is passed will give it
	delayed  bool      // it is guarded by a delay around it, rather than by being handed over
	context
}

// A context is what is known at a place in a node's body.
type context struct {
	guarded  bool
	handed   *handover
	facts    *fact
	value    *typed.Def // the outermost local value around it, if any
	branched bool       // in one of several clauses
	under    typed.Expr // the left side of the innermost @ around it, if any
	inLambda bool       // in a function without a name, which is not the node's own
	inRec    bool       // in an arm of rec
	piped    bool       // on the right of |> or <|>
}

// NewGraph builds the graph of the top-level definitions defs. Mentions of any others are left out.
func NewGraph(defs []*typed.Def, marks Marks) *Graph {
	g := &Graph{
		nodeOf: map[*typed.Def]*node{}, Marks: marks, valueUses: map[*typed.Def][]*call{},
		sources: map[*typed.Def]*source{}, factsIn: map[*typed.Clause]*fact{},
		paramOf: map[*typed.Def]param{}, eager: map[param]bool{}, fates: map[*typed.Var]fate{},
	}
	for _, def := range defs {
		g.addNode(def, nil)
	}
	for _, def := range defs {
		g.walkNode(g.nodeOf[def], nil)
	}
	g.resolveHandovers()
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
	g.noteParams(n)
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
		w.mention(e, nil, nil, at)
	case *typed.Apply:
		w.apply(e, nil, at, nil)
	case *typed.Lambda:
		w.lambda(e, nil, at, next)
	case *typed.Let:
		w.let(e.Defs, at)
		w.expr(e.Body, at, next)
	case *typed.Case:
		w.expr(e.Subject, at, notResult)
		subject := w.sourceOf(e.Subject, at.facts)
		at.branched = at.branched || len(e.Clauses) > 1
		for i, clause := range e.Clauses {
			inner := at
			inner.facts = w.bind(clause.Patterns[0], subject, at.facts)
			w.factsIn[&e.Clauses[i]] = inner.facts
			w.expr(clause.Body, inner, next)
		}
	case *typed.Rec: // its variables get no size: a result of rec can be anything
		w.expr(e.Subject, at, notResult)
		at.inRec, at.branched = true, true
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

// spine reads nested applications as one.
func spine(e typed.Expr) (function typed.Expr, args []typed.Expr) {
	for inner, ok := e.(*typed.Apply); ok; inner, ok = e.(*typed.Apply) {
		e, args = inner.Func, slices.Concat(inner.Args, args)
	}
	return e, args
}

// apply walks a function with any arguments. If it is itself an argument, then to is the parameter that takes it, and
// further are the arguments that it gets there.
func (w walker) apply(e typed.Expr, further []*source, at context, to *handover) {
	function, args := spine(e)
	given := append(w.sourcesOf(args, at.facts), further...)
	v, named := function.(*typed.Var)
	if !named {
		if lambda, ok := function.(*typed.Lambda); ok {
			w.lambda(lambda, given, at.handedTo(to, args == nil), notResult)
		} else {
			w.expr(function, at, notResult)
		}
		w.exprs(args, at)
		return
	}
	callee := w.nodeOf[v.Def]
	_, isParam := w.paramOf[v.Def]
	runsNothing := args == nil && (isParam || callee != nil && callee.function) || callee != nil && len(args) < callee.arity
	w.mention(v, args, given, at.handedTo(to, runsNothing))
	use := w.useOf(v.Def, given)
	for i, arg := range args {
		var to *handover
		if callee != nil && i < callee.arity {
			to = &handover{param{callee, i}, at.handed}
		}
		w.apply(arg, use.passedTo(i), at, to)
	}
}

// handedTo gives the context inside an argument. Only what does not run when the argument is evaluated is handed over.
func (at context) handedTo(to *handover, runsNothing bool) context {
	if to != nil && runsNothing {
		at.handed = to
	}
	return at
}

// lambda walks a function, which is only ever called with arguments that start with those given.
func (w walker) lambda(e *typed.Lambda, given []*source, at context, next int) {
	at.inLambda = at.inLambda || next == notResult
	at.branched = at.branched || len(e.Clauses) > 1
	arity, after := len(e.Clauses[0].Patterns), notResult
	if next != notResult {
		after = next + arity
		for i := len(w.node.params); i < after; i++ {
			t := e.Clauses[0].Patterns[i-next].At().Type
			w.node.params = append(w.node.params, lazily(func() size { return w.newParam(i, t) }))
		}
		given = w.node.params[next:after]
	}
	for i, clause := range e.Clauses {
		inner := at
		for j, p := range clause.Patterns[:min(arity, len(given))] {
			inner.facts = w.bind(p, given[j], inner.facts)
		}
		w.factsIn[&e.Clauses[i]] = inner.facts
		if len(given) > arity {
			w.apply(clause.Body, given[arity:], inner, nil)
		} else {
			w.expr(clause.Body, inner, after)
		}
	}
}

func (w walker) let(defs []*typed.Def, at context) {
	for _, def := range defs {
		if isFunction(def.Body) || w.Recursive[def] {
			w.addNode(def, w.node)
		} else {
			w.sources[def] = w.sourceOf(def.Body, at.facts)
		}
	}
	for _, def := range defs {
		n := w.nodeOf[def]
		if n == nil {
			inner := at
			if w.Eager[def] {
				inner.under = def.Body
			} else if at.value == nil {
				inner.value = def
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

func (w walker) mention(v *typed.Var, args []typed.Expr, given []*source, at context) {
	to := w.nodeOf[v.Def]
	_, isParam := w.paramOf[v.Def]
	if v.Def.Body == nil && len(v.TypeArgs) == 0 && (!isParam || at.guarded) {
		return
	}
	c := &call{from: w.node, to: to, span: v.Span, mention: v, args: args, given: given, context: at}
	if isParam {
		w.node.paramUses = append(w.node.paramUses, c)
	} else if to == nil {
		w.valueUses[v.Def] = append(w.valueUses[v.Def], c)
	}
	if len(v.TypeArgs) > 0 {
		w.generic = append(w.generic, c)
	}
	// Any other mention of a local value only shares what was computed where it stands.
	if to != nil && (to.function || to.parent == nil || v.Afresh) {
		w.node.calls = append(w.node.calls, c)
	}
}
