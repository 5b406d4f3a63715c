package goapi

import (
	"fmt"

	"github.com/dave/jennifer/jen"
)

// go doc shows no fields or methods for an alias, so these comments list them.
const (
	upgradeErrorDoc = ` says that this program would lose part of the stored state, and that nothing has been changed.

	Kept, Lost, Fresh []string  top-level names; one that has changed is both lost and fresh
	Undelivered       int       values that wait for a subscriber, of outputs that the program no longer has`
	emissionDoc = ` identifies one value of an output. A value that comes again after a crash has the same one.

	Key     string  the text of the instance's key, or ""
	Step    int64   how many events the instance had had
	Time    int64   Time.now in that step
	Output  string  the output's name
	Item    int     its place among the items of an "output each"
	Serial  uint64  counts the values of the whole folder, so no two have the same`
	openDoc = "%s goes on from the state in a folder, which it makes if need be, and holds until Close. Deadlines that have passed\n" +
		"fire first. A send then returns nil only once its step is on disk. The values of an output wait in the folder until a\n" +
		"subscriber has dealt with them."
	restoreDoc = "%s goes on from a snapshot, in memory. Deadlines that have passed fire first, and what they give waits for the\n" +
		"first subscriber of each output."
	snapshotDoc = "Snapshot gives the state for [%s], with the values of outputs that wait for a subscriber."
	closeDoc    = "It lets go of the folder, if there is one, and returns any failure to write there."
)

// saves reports whether the program has been frozen, so that its package can save.
func (g *generator) saves() bool { return g.Prog.Stored != nil }

// durable names something in package rt/durable.
func (g *generator) durable(name string) *jen.Statement { return g.RuntimePackage("durable", name) }

func store() *jen.Statement { return jen.Id("p").Dot("store") }

func (g *generator) storeField() jen.Code { return jen.Id("store").Op("*").Add(g.durable("Store")) }

// starter names the function behind New, Open and Restore, or behind their keyed forms.
func (g *generator) starter(role string) string {
	return g.Once("API starter", role, role, func(string) {})
}

func (g *generator) starterParams() jen.Code {
	return jen.Params(jen.Id("from").Add(g.durable("Source")), jen.Id("options").Index().Id(g.apiName("Option")))
}

// startStore gives the statements that make p, a pointer to the named type, with its store.
func (g *generator) startStore(typeName, function string, host jen.Code, typeArgs ...jen.Code) []jen.Code {
	program := jen.Dict{jen.Id("Host"): g.HostProgram(), jen.Id("State"): g.stateMaker()}
	program[jen.Id("Outputs")] = jen.Index().Add(g.durable("Output")).ValuesFunc(func(list *jen.Group) {
		for _, o := range g.outputs() {
			list.Add(g.durable("Describe").Call(o.descriptor))
		}
	})
	return []jen.Code{
		jen.List(jen.Id("p"), jen.Id("program")).Op(":=").List(jen.New(jen.Id(typeName).Types(typeArgs...)), g.durable("Program").Values(program)),
		jen.Var().Err().Error(),
		jen.If(jen.List(store(), jen.Err()).Op("=").Add(g.durable(function)).Call(host, jen.Id("program"), jen.Id("from"), jen.Id("options")),
			jen.Err().Op("!=").Nil()).Block(jen.Return(jen.Nil(), jen.Err())),
	}
}

func (o output) handleDoc() string {
	return fmt.Sprintf("%s calls f with each value that a step gives to the output %s, and its identity, until cancel is called.\n"+
		"A value is done with once f has returned nil. After an error it waits for the next subscriber, and after a crash it may come again.",
		o.handle, o.Name)
}

func (g *generator) emission() jen.Code { return jen.Id(g.yieldingName("Emission")) }

// storedOutputMethods is outputMethods for a type that has a store.
func (g *generator) storedOutputMethods(receiver string, instance jen.Code) {
	f := jen.Id("f")
	for _, o := range g.outputs() {
		o.declareMethods(g, receiver,
			g.durable("On").Call(store(), instance, o.descriptor, f), g.durable("Updates").Call(jen.Id("ctx"), store(), instance, o.descriptor))
		g.Declare(docComment(o.handleDoc()).Add(apiMethod(receiver, o.handle)).Params(jen.Add(f).Func().Params(g.emission(), o.item).Error()).
			Add(cancelResult()).Block(jen.Return(g.durable("Handle").Call(store(), o.descriptor, f))))
	}
}

// writeOpeners declares Open and Restore with a suffix, and gives the name of the latter.
func (g *generator) writeOpeners(suffix, typeName string, key ...jen.Code) (name string) {
	var typeParams []jen.Code
	for _, k := range key {
		typeParams = append(typeParams, jen.Add(k).Comparable())
	}
	for _, f := range []struct {
		name, doc, source, param string
		typ                      jen.Code
	}{{"Open", openDoc, "Folder", "dir", jen.String()}, {"Restore", restoreDoc, "Snapshot", "snapshot", jen.Index().Byte()}} {
		name = g.yieldingName(f.name + suffix)
		refusal := fmt.Sprintf("If the program would lose part of the state, the error is an [*%s]; see [%s].",
			g.yieldingName("UpgradeError"), g.yieldingName("WithUpgrade"))
		g.Declare(docComment(fmt.Sprintf(f.doc, name), refusal).Func().Id(name).Types(typeParams...).
			Params(jen.Id(f.param).Add(f.typ), jen.Id("options").Op("...").Id(g.apiName("Option"))).
			Params(jen.Op("*").Id(typeName).Types(key...), jen.Error()).
			Block(jen.Return(jen.Id(g.starter("Start"+suffix)).Types(key...).Call(g.durable(f.source).Call(jen.Id(f.param)), jen.Id("options")))))
	}
	return name
}

func snapshotMethod() jen.Code {
	return jen.Params().Params(jen.Index().Byte(), jen.Error()).Block(jen.Return(store().Dot("Snapshot").Call()))
}

func (g *generator) writeSaving() {
	program := g.apiName("Program")
	restore := g.writeOpeners("", program)
	g.Declare(docComment(fmt.Sprintf(snapshotDoc, restore)).Add(apiMethod(program, "Snapshot"), snapshotMethod()))
	g.yieldingName("Emission")
	g.yieldingName("ErrInUse")
	g.Declare(g.documented("type", "Emission", emissionDoc).Op("=").Add(g.durable("Emission")))
	g.Declare(g.documented("type", "UpgradeError", upgradeErrorDoc).Op("=").Add(g.durable("UpgradeError")))
	g.Declare(g.documented("var", "ErrInUse", " is wrapped by the error for a folder that is open already, in this process or another.").
		Op("=").Add(g.durable("ErrInUse")))
	g.Declare(g.documented("func", "WithUpgrade", " accepts the loss of the state that the program cannot keep. A folder's old state is first\n"+
		"copied to before-upgrade-N inside it, which the old program can open.").
		Params().Id(g.apiName("Option")).Block(jen.Return(g.Host("WithUpgrade").Call())))
}

func (k keyed) writeSavingKeys() {
	k.Declare(jen.Func().Id(k.starter("StartKeyed")).Types(jen.Add(k.key).Comparable()).Add(k.starterParams()).
		Params(jen.Op("*").Id(k.name).Types(k.key), jen.Error()).
		Block(append(k.startStore(k.name, "StartKeyed", jen.Op("&").Add(table()), k.key), jen.Return(jen.Id("p"), jen.Nil()))...))
	restore := k.writeOpeners("Keyed", k.name, k.key)
	k.Declare(k.method("Snapshot", fmt.Sprintf(snapshotDoc, restore)+"\nEach key is taken between two of its steps, while the others go on.").
		Add(snapshotMethod()))
	k.Declare(k.method("Done", "Done gives a channel that is closed by Close, or by a failure to write to the folder.").
		Params().Op("<-").Chan().Struct().Block(jen.Return(table().Dot("Done").Call())))
	k.Declare(k.method("Err", "Err gives nil until Done is closed, and then the reason.").Params().Error().Block(jen.Return(table().Dot("Err").Call())))
	for _, o := range k.outputs() {
		k.Declare(k.method(o.handle, o.handleDoc()).Params(jen.Id("f").Func().Params(k.key, k.emission(), o.item).Error()).Add(cancelResult()).
			Block(jen.Return(k.durable("HandleKeys").Call(store(), o.descriptor, jen.Id("f")))))
	}
}
