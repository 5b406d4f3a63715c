package emit

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// A tail is the rt.Tail for one shape: a capture that also holds its signal and a subscription for each leaf. It belongs
// to that one signal, and no Later points to it, so it can be overwritten.
type tail struct {
	*capture
	shape  *core.Shape
	signal *core.Type
	name   string
	links  []string // the field for each leaf's subscription
}

func (g *Generator) tail(shape *core.Shape) *tail {
	t := &tail{shape: shape, signal: shape.Type.Elem()}
	t.capture = g.newCapture(shape.Advance, shape.Fields(), "sig")
	for _, leaf := range shape.Leaves {
		t.links = append(t.links, t.taken.Fresh("on"+Title(t.names[leaf.Field])))
	}
	t.name = g.Once("tail", shape, g.shapeTitle(shape)+"Tail", func(string) { t.write() })
	return t
}

func (t *tail) pointer() *jen.Statement   { return jen.Op("*").Id(t.name) }
func (t *tail) link(i int) *jen.Statement { return jen.Id("self").Dot(t.links[i]) }
func (t *tail) title() string             { return t.name[len("rz"):] }

// followed reports whether field i is a signal or a channel in the clock. Its subscription then counts the reference to it.
func (t *tail) followed(i int) bool {
	return slices.ContainsFunc(t.shape.Leaves, func(leaf core.Leaf) bool { return leaf.Field == i && leaf.Op != core.OpLater })
}

// traceParts applies d to the other fields, and to what the code can reach. That of the Split may reach more, which fusion
// has found to be dead.
func (t *tail) traceParts(d jen.Code) (parts []jen.Code) {
	for i, v := range t.vars {
		if !t.followed(i) {
			parts = append(parts, t.g.trace(t.field(i), v.Type, d))
		}
	}
	parts = append(parts, t.g.traceCode(t.code, d))
	if uses := t.g.program.useOf; uses[t.shape.Split] != uses[t.shape.Advance] {
		parts = append(parts, t.g.traceCode(t.shape.Split, d))
	}
	return parts
}

// subscription starts a call of the method of leaf i's rt.Edge that has the given prefix, and gives what that takes of a
// signal or a channel.
func (t *tail) subscription(i int, prefix string) (call *jen.Statement, part func(jen.Code) jen.Code) {
	verb, field := "follow", "Node"
	if t.shape.Leaves[i].Op == core.OpWait {
		verb, field = "wait", "Source"
	} else if prefix != "re" && !t.g.pooled(t.shape) {
		verb = "hold"
	}
	return t.link(i).Dot(Title(prefix + verb)), func(x jen.Code) jen.Code { return jen.Op("&").Add(x).Dot(field) }
}

func (t *tail) write() {
	g, m, self := t.g, jen.Id("m"), jen.Id("self")
	fields := append([]jen.Code{jen.Id("sig").Add(g.GoType(t.signal))}, t.declarations()...)
	if slices.ContainsFunc(t.vars, func(v *core.Var) bool { return v.Type.Kind != core.Sig && v.Type.Kind != core.Chan }) {
		// This spares Go the compiling of an equality function, which a struct of pointers does not need.
		fields = slices.Insert(fields, 0, jen.Code(jen.Id("_").Index(jen.Lit(0)).Func().Params()))
	}
	var leave, keptCells []jen.Code
	for i, leaf := range t.shape.Leaves {
		link := "Edge"
		if leaf.Op == core.OpLater {
			link, keptCells = "Clock", append(keptCells, jen.Id(t.links[i]).Op(":").Add(t.link(i)))
		}
		fields, leave = append(fields, jen.Id(t.links[i]).Add(g.RT(link))), append(leave, t.unlisten(i))
	}
	g.Declare(jen.Type().Id(t.name).Struct(fields...))

	leave = append(leave, t.traceParts(g.RT("Drop"))...)
	if g.pooled(t.shape) {
		leave = append(leave,
			jen.Op("*").Add(self).Op("=").Id(t.name).Values(keptCells...),
			g.pool(t.shape).Dot("Put").Call(self))
	}
	g.Declare(method(t.pointer(), "Leave").Params(g.MachineParam()).Block(leave...))
	g.Declare(method(t.pointer(), "Free").Params(g.MachineParam()).Block(
		g.freeSignal(t.signal, jen.Add(self).Dot("sig")),
		jen.Add(self).Dot("Leave").Call(m),
	))
	t.writeUpdate()
	if g.Saver != nil {
		g.Saver.Tail(t.pointer(), t.shape, jen.Add(self).Dot("sig"), t.fields())
	}
}

func (t *tail) writeUpdate() {
	header := method(t.pointer(), "Update").Params(t.g.MachineParam()).Bool()
	if t.shape.Advance == nil {
		t.g.Declare(header.Block(jen.Return(jen.False())))
		return
	}
	w := t.g.newWriter(t.shape.Advance, t.capture)
	// Being woken proves that a channel or a tail has ticked, but not that a watched signal holds a just.
	if slices.ContainsFunc(t.shape.Leaves, func(leaf core.Leaf) bool { return leaf.Op == core.OpWatch || leaf.Op == core.OpLater }) {
		w.add(jen.If(jen.Op("!").Parens(t.clockTicked(t.shape.Leaves))).Block(jen.Return(jen.False())))
	}
	w.block(t.shape.Advance.Body, w.updating(t, jen.Return(jen.True())))
	w.finish(header)
}

// writeCopyTo makes the tail an rt.Copier.
func (t *tail) writeCopyTo() {
	g, m, dst, src, self := t.g, jen.Id("m"), jen.Id("dst"), jen.Id("src"), jen.Id("self")
	body := g.shareAll(t.fields(), t.vars)
	if split := t.shape.Split; split != nil {
		w := g.newWriter(split, t.capture)
		w.block(split.Body, w.updating(t, nil))
		w.finish(method(t.pointer(), "Split").Params(g.MachineParam()).Bool())
		unfused := jen.Add(m).Dot("Unfuse").Call(jen.Op("&").Add(src).Dot("Node"), self)
		body = append(body, jen.If(jen.Add(src).Op(":=").Add(self).Dot("sig"), unfused).Block(g.copyTail(t.signal), jen.Return()))
	}
	g.Declare(method(t.pointer(), "CopyTo").Params(g.MachineParam(), g.dstParam(t.signal)).Block(append(body, t.set(dst, t.fields()))...))
}

// copyTail gives dst the tail of src, where both are signals of type t.
func (g *Generator) copyTail(t *core.Type) *jen.Statement {
	return jen.Id("src").Dot("Tail").Assert(g.RT("Copier").Types(g.GoType(t.Elem()))).Dot("CopyTo").Call(jen.Id("m"), jen.Id("dst"))
}

func (t *tail) listen(i int, x, owner jen.Code) *jen.Statement {
	node := jen.Op("&").Add(owner).Dot("Node")
	if t.shape.Leaves[i].Op == core.OpLater {
		return jen.Add(x).Dot("Listen").Call(jen.Op("&").Add(t.link(i)), node)
	}
	call, part := t.subscription(i, "")
	return call.Call(part(x), node)
}

func (t *tail) unlisten(i int) *jen.Statement {
	if t.shape.Leaves[i].Op == core.OpLater {
		return t.link(i).Dot("Clear").Call()
	}
	call, part := t.subscription(i, "un")
	return call.Call(jen.Id("m"), part(t.field(t.shape.Leaves[i].Field)))
}

// relisten moves a subscription to x, unless it is there already.
func (t *tail) relisten(i int, x jen.Code) *jen.Statement {
	old := t.field(t.shape.Leaves[i].Field)
	if t.shape.Leaves[i].Op == core.OpLater {
		return jen.If(old.Op("!=").Add(x)).Block(t.unlisten(i), t.listen(i, x, updated(t)))
	}
	call, part := t.subscription(i, "re")
	return call.Call(jen.Id("m"), part(old), part(x))
}

func (t *tail) params() []jen.Code {
	return append([]jen.Code{t.g.MachineParam(), t.g.dstParam(t.signal)}, t.declarations()...)
}

func (t *tail) paramNames() []jen.Code {
	names := make([]jen.Code, len(t.names))
	for i, name := range t.names {
		names[i] = jen.Id(name)
	}
	return names
}

// set gives a signal a new tail of this shape, in place of any that it has. Its value is the signal.
func (t *tail) set(signal jen.Code, values []jen.Code) *jen.Statement {
	g, m, dst, self := t.g, jen.Id("m"), jen.Id("dst"), jen.Id("self")
	return jen.Id(g.Once("set", t.shape, "Set"+t.title(), func(name string) {
		g.Declare(jen.Func().Id(name).Params(t.params()...).Add(g.GoType(t.signal)).BlockFunc(func(body *jen.Group) {
			body.Add(g.allocate(self, t.shape, jen.Id(t.name), append([]string{"sig"}, t.names...), append([]jen.Code{dst}, t.paramNames()...)))
			for _, keep := range t.traceParts(g.RT("Keep")) {
				body.Add(keep)
			}
			for i, leaf := range t.shape.Leaves {
				body.Add(t.listen(i, jen.Id(t.names[leaf.Field]), dst))
			}
			body.Add(dst).Dot("SetTail").Call(m, self)
			body.Return(dst)
		}))
	})).Call(append([]jen.Code{m, signal}, values...)...)
}

// reset is set for dst where it may have a tail of this shape already, which is then overwritten.
func (t *tail) reset(values []jen.Code) *jen.Statement {
	g, dst := t.g, jen.Id("dst")
	return jen.Id(g.Once("reset", t.shape, "Reset"+t.title(), func(name string) {
		self := jen.Id("self")
		if len(t.vars) == 0 {
			self = jen.Id("_")
		}
		g.Declare(jen.Func().Id(name).Params(t.params()...).Block(
			jen.If(jen.List(self, jen.Id("rzSame")).Op(":=").Add(dst).Dot("Tail").Assert(t.pointer()), jen.Id("rzSame")).
				Block(t.overwrite(t.paramNames(), nil)...).Else().Block(t.set(dst, t.paramNames())),
		))
	})).Call(append([]jen.Code{jen.Id("m"), dst}, values...)...)
}

// overwrite gives self, the tail of dst, new fields. They are nil where nothing changes, and must be cheap to repeat unless
// they have parts.
func (t *tail) overwrite(values []jen.Code, parts map[int][]part) []jen.Code {
	var keep, relink, drop []jen.Code
	var set assignment
	for i, value := range values {
		if value == nil {
			continue
		}
		if !t.followed(i) {
			keep = append(keep, t.g.trace(value, t.vars[i].Type, t.g.RT("Keep")))
			drop = append(drop, t.g.trace(t.field(i), t.vars[i].Type, t.g.RT("Drop")))
		}
		set.add(t.field(i), value, parts[i])
	}
	for i, leaf := range t.shape.Leaves {
		if value := values[leaf.Field]; value != nil {
			relink = append(relink, t.relisten(i, value))
		}
	}
	if set.targets == nil {
		return nil
	}
	return append(slices.Concat(keep, relink, drop), set.code())
}
