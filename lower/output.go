package lower

import (
	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/typed"
)

func (l *lowerer) output(o *typed.Output) *core.Output {
	output := &core.Output{Name: o.Def.Name, Decl: o, Each: o.Each, Initial: o.Initial(), Item: l.top.typeOf(o.Item())}
	if o.Follower != nil {
		output.Signal = l.global(o.Follower)
	} else {
		output.Signal = l.follower(o)
	}
	return output
}

// follower gives the signal that a host follows for o. For a Sig it is `follow x`, and for a Later
// `nothing :: (follow |> x)`, where `follow s = just (head s) :: (follow |> tail s)`.
func (l *lowerer) follower(o *typed.Output) *core.Global {
	def := o.Def
	source := l.top.typeOf(def.Type)
	if !o.Initial() {
		source = source.Elem()
	}
	maybe := l.types.Of(core.Maybe, source.Elem())
	result := l.types.Of(core.Sig, maybe)

	var follow *core.Func
	until := func(bd *core.Builder, head, later *core.Var) *core.Var {
		arrived := &core.Var{Type: source}
		then := l.function(def.Name, def.Span, []*core.Var{arrived}, result, func(in *core.Builder) *core.Var { return in.Call(follow, arrived) })
		tail := bd.Add(l.types.Of(core.Later, result), core.Bind{Op: core.OpThen, Func: then, Args: []*core.Var{later}})
		return bd.Op(result, core.OpCons, head, tail)
	}
	s := &core.Var{Type: source}
	follow = l.function(def.Name, def.Span, []*core.Var{s}, result, func(bd *core.Builder) *core.Var {
		head := bd.Construct(maybe.Ctors[core.CtorJust], bd.Op(source.Elem(), core.OpHead, s))
		return until(bd, head, bd.Op(l.types.Of(core.Later, source), core.OpTail, s))
	})
	init := l.function(def.Name, def.Span, nil, result, func(bd *core.Builder) *core.Var {
		x := l.top.expr(bd, &typed.Var{Node: typed.Node{Span: def.Span, Type: def.Type}, Def: def})
		if o.Initial() {
			return bd.Call(follow, x)
		}
		return until(bd, bd.Construct(maybe.Ctors[core.CtorNothing]), x)
	})
	return &core.Global{Name: def.Name + "Output", Decl: def, Type: result, Init: init}
}
