package recursion

import (
	"fmt"
	"slices"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/graph"
	"rizzo2go/internal/ir/typed"
)

// A flow says that a mention puts the type variable from into the type parameter to, inside a larger type if it grows.
type flow struct {
	from, to int
	grows    bool
	call     *call
}

// checkInstances refuses polymorphic recursion: a definition that mentions itself at other types, and any longer cycle
// that makes a type grow. What is left has finitely many instances.
func (g *Graph) checkInstances() []diag.Diagnostic {
	var (
		flows      []flow
		successors [][]int
	)
	index := map[*typed.TypeVar]int{}
	indexOf := func(v *typed.TypeVar) int {
		if _, ok := index[v]; !ok {
			index[v], successors = len(successors), append(successors, nil)
		}
		return index[v]
	}
	for _, c := range g.generic {
		for i, arg := range c.mention.TypeArgs {
			eachVar(arg, func(v *typed.TypeVar) {
				f := flow{indexOf(v), indexOf(c.mention.Def.TypeParams[i]), arg.Var == nil, c}
				flows, successors[f.from] = append(flows, f), append(successors[f.from], f.to)
			})
		}
	}

	var diagnostics []diag.Diagnostic
	refused := map[*node]bool{}
	refuse := func(c *call) {
		if refused[c.from.outermost()] {
			return
		}
		refused[c.from.outermost()] = true
		diagnostics = append(diagnostics, diag.Diagnostic{
			Span:    c.span,
			Message: fmt.Sprintf("this use of `%s` changes a type in the middle of a recursion", c.mention.Def.Name),
			Notes:   []string{"A function is compiled once for each type, so a recursive call must keep its type variables as they are."},
		})
	}
	for _, c := range g.generic {
		if c.to != nil && c.changesOwnType() {
			refuse(c)
		}
	}
	components, of := graph.Components(len(successors), func(i int) []int { return successors[i] })
	seen := make([]bool, len(components))
	for _, f := range flows {
		if f.grows && of[f.from] == of[f.to] && !seen[of[f.to]] {
			seen[of[f.to]] = true
			refuse(f.call)
		}
	}
	return diagnostics
}

func (n *node) outermost() *node {
	for n.parent != nil {
		n = n.parent
	}
	return n
}

// changesOwnType reports whether c stands inside the definition that it mentions, and has other type arguments than that
// definition's parameters. A parameter of a helper in between may stand for the right type, so it is left to the flows.
func (c *call) changesOwnType() bool {
	var helpers []*typed.TypeVar
	for n := c.from; n != c.to; n = n.parent {
		if n.parent == nil {
			return false
		}
		helpers = append(helpers, n.def.TypeParams...)
	}
	return !slices.EqualFunc(c.mention.TypeArgs, c.to.def.TypeParams, func(arg *typed.Type, param *typed.TypeVar) bool {
		return arg.Var == param || slices.Contains(helpers, arg.Var)
	})
}

func eachVar(t *typed.Type, f func(*typed.TypeVar)) {
	if t.Var != nil {
		f(t.Var)
	}
	for _, arg := range t.Args {
		eachVar(arg, f)
	}
}
