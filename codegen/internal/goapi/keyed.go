package goapi

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// A keyed writes the type that runs an instance for each key. It is generic, so Go compiles none of it for a program that
// does not use it.
type keyed struct {
	*generator
	name string
	key  jen.Code // the type parameter
}

func (g *generator) writeKeyed() {
	k := keyed{g, g.yieldingName("Keyed"), jen.Id(g.typeParam("K"))}
	k.writeType()
	k.writeOptions()
	k.writeEvents()
	k.writeTable()
	if k.saves() {
		k.writeSavingKeys()
	}
}

func (k keyed) method(name string, doc ...string) *jen.Statement {
	return docComment(doc...).Func().Params(jen.Id("p").Op("*").Id(k.name).Types(k.key)).Id(name)
}

func (k keyed) keyParam() jen.Code { return jen.Id("key").Add(k.key) }

func table() *jen.Statement { return jen.Id("p").Dot("keyed") }

func (k keyed) writeType() {
	param, maker := jen.Add(k.key).Comparable(), k.yieldingName("NewKeyed")
	fields, start := []jen.Code{jen.Id("keyed").Add(k.Host("Keyed")).Types(k.key)}, []jen.Code{
		jen.Id("p").Op(":=").New(jen.Id(k.name).Types(k.key)),
		table().Dot("Start").Call(k.stateMaker(), k.HostProgram(), jen.Id("options").Op("...")),
	}
	if k.saves() {
		fields, start = append(fields, k.storeField()), []jen.Code{
			jen.List(jen.Id("p"), jen.Id("_")).Op(":=").Id(k.starter("StartKeyed")).Types(k.key).
				Call(k.durable("Nothing").Call(), jen.Id("options")).Comment("only stored state can fail"),
		}
	}
	k.Declare(docComment(fmt.Sprintf("A %s runs one instance of %s for each key, started by the key's first event.\n"+
		"All have one clock, and different keys step in parallel. Its methods are safe for concurrent use.", k.name, k.SourceName())).
		Type().Id(k.name).Types(param).Struct(fields...))
	k.Declare(docComment(fmt.Sprintf("%s makes a [%s] without any keys. Time.now counts from this call, for all of them.", maker, k.name)).
		Func().Id(maker).Types(param).Params(jen.Id("options").Op("...").Id(k.apiName("Option"))).Op("*").Id(k.name).Types(k.key).
		Block(append(start, jen.Return(jen.Id("p")))...))
}

func (g *generator) stateMaker() jen.Code {
	return jen.Func().Params().Add(g.RT("State")).Block(jen.Return(g.NewState()))
}

func (k keyed) writeOptions() {
	for _, name := range []string{"WithExpiry", "WithMaxKeys", "ErrTooManyKeys"} {
		k.yieldingName(name)
	}
	k.writeOption("WithExpiry", fmt.Sprintf(" makes a [%s] forget a key that has had no event for d and has no timer pending.\n"+
		"The default, 0, is never.", k.name), jen.Id("d"), jen.Qual("time", "Duration"))
	k.writeOption("WithMaxKeys", fmt.Sprintf(" sets how many keys a [%s] may have at one time.\n"+
		"The default is 1,000,000, and 0 means any number.", k.name), jen.Id("n"), jen.Int())
	k.Declare(k.documented("var", "ErrTooManyKeys", " is wrapped by the error for an event that would start a key past the limit.").
		Op("=").Add(k.Host("ErrTooManyKeys")))
}

func (k keyed) writeEvents() {
	keys := jen.Op("&").Add(table())
	for _, in := range k.inputs() {
		channel := jen.Func().Params(k.MachineParam()).Add(k.GoType(in.Type)).Block(jen.Return(k.Global(jen.Id("m"), in.Global)))
		k.Declare(k.method("Send"+in.title, fmt.Sprintf("Send%s runs one step of the key's instance for an event on %s : %s.\n"+
			"It starts the instance if there is none.", in.title, in.Name, in.Type), in.Decl.Doc).
			Params(k.keyParam(), in.param).Error().
			Block(append(in.convert, jen.Return(k.Host("SendKey").Call(keys, jen.Id("key"), channel, in.value)))...))
	}
	for _, o := range k.outputs() {
		on, updates := k.Host("OnKeys").Call(keys, o.descriptor, jen.Id("f")), k.Host("UpdatesOfKeys").Call(jen.Id("ctx"), keys, o.descriptor)
		if k.saves() {
			on = k.durable("OnKeys").Call(store(), keys, o.descriptor, jen.Id("f"))
			updates = k.durable("UpdatesOfKeys").Call(jen.Id("ctx"), store(), keys, o.descriptor)
		}
		k.Declare(k.method(o.on, fmt.Sprintf("%s calls f with %s,\nfor every key, until cancel is called. "+
			"The calls for one key are in order, and those for different keys may overlap.", o.on, o.values()), o.Decl.Def.Doc).
			Params(jen.Id("f").Func().Params(k.key, o.item)).Add(cancelResult()).
			Block(jen.Return(on)))
		k.Declare(k.method(o.updates, o.updatesDoc()).Params(contextParam()).Qual("iter", "Seq2").Types(k.key, o.item).
			Block(jen.Return(updates)))
	}
}

func (k keyed) writeTable() {
	if main := k.Prog.Main; main != nil {
		k.writeMain(main)
	}
	key := jen.Id("key")
	k.Declare(k.method("Has", "Has reports whether the key has an instance.").
		Params(k.keyParam()).Bool().Block(jen.Return(table().Dot("Has").Call(key))))
	k.Declare(k.method("Len", "Len counts the keys that have an instance.").Params().Int().Block(jen.Return(table().Dot("Len").Call())))
	k.Declare(k.method("Keys", "Keys yields the keys that have an instance, in no order. The loop may call any method of p.").
		Params().Qual("iter", "Seq").Types(k.key).Block(jen.Return(table().Dot("Keys").Call())))
	k.Declare(k.method("Forget", "Forget stops the key's instance, and reports whether there was one. The key's next event starts afresh.").
		Params(k.keyParam()).Bool().Block(jen.Return(table().Dot("Forget").Call(key))))
	const closes = "Close stops every instance, and discards the callbacks that have not started."
	if k.saves() {
		k.Declare(k.method("Close", closes, closeDoc).Params().Error().Block(jen.Return(store().Dot("Close").Call())))
		return
	}
	k.Declare(k.method("Close", closes+" It returns nil.").
		Params().Error().Block(table().Dot("Close").Call(), jen.Return(jen.Nil())))
}

func (k keyed) writeMain(main *core.Global) {
	entry, in := k.Prog.Source.Main, jen.Id("in")
	k.Declare(k.method("Main", fmt.Sprintf("Main gives %s : %s of the key's instance, if there is one.", entry.Name, main.Type), entry.Doc).
		Params(k.keyParam()).Params(jen.Id("v").Add(k.publicType(main.Type)), jen.Id("ok").Bool()).Block(
		jen.Id("ok").Op("=").Add(table()).Dot("Inspect").Call(jen.Id("key"), jen.Func().Params(k.instanceParam()).Block(
			jen.Id("v").Op("=").Add(k.border().ToGo(k.Global(jen.Add(in).Dot("Machine").Call(), main), main.Type, k.mainForm())),
		)),
		jen.Return(jen.Id("v"), jen.Id("ok")),
	))
}
