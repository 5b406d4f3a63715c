package optimize

import (
	"fmt"
	"strings"

	"rizzo2go/internal/ir/core"
)

// fingerprint gives a text that is equal for two blocks if they differ only in their positions, and in which variables
// they and params bind.
func fingerprint(params []*core.Var, block *core.Block) string {
	return describeCode(params, block, func(b *core.Bind) string { return fmt.Sprintf("%p %p", b.Func, b.Shape) })
}

// describeCode is fingerprint, where detail says what counts of a binding's function, shape and position.
func describeCode(params []*core.Var, block *core.Block, detail func(*core.Bind) string) string {
	var text strings.Builder
	bound := map[*core.Var]int{}
	bind := func(v *core.Var) {
		bound[v] = len(bound) + 1
		fmt.Fprintf(&text, "=%d ", v.Type.ID)
	}
	mention := func(v *core.Var) {
		switch {
		case v != nil && v.Lit != nil:
			fmt.Fprintf(&text, "%d%#v ", v.Type.ID, *v.Lit)
		case bound[v] != 0:
			fmt.Fprintf(&text, "#%d ", bound[v])
		default:
			fmt.Fprintf(&text, "%p ", v)
		}
	}
	var write func(*core.Block)
	write = func(block *core.Block) {
		for _, b := range block.Binds {
			fmt.Fprintf(&text, "%d %d %d %p %p %p %s ", b.Op, b.Leaf, b.Index, b.Ctor, b.Global, b.Extern, detail(b))
			for _, arg := range b.Args {
				mention(arg)
			}
			for _, c := range b.Cases {
				fmt.Fprintf(&text, "{%p ", c.Ctor)
				mention(c.Lit)
				write(c.Body)
				text.WriteString("}")
			}
			bind(b.Var)
		}
		mention(block.Result)
	}
	for _, param := range params {
		bind(param)
	}
	write(block)
	return text.String()
}
