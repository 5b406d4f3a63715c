package goapi

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// The runtime may be an internal package, so the generated one passes on all that its users need. go doc shows no
// methods for an alias, so the comments list them.
const (
	signalDoc = ` is a handle on a signal. It is safe for concurrent use.

	Get() A                              the value after the latest step
	Subscribe(f func(A)) (cancel func()) calls f after each step that updates the signal
	Updates(ctx) iter.Seq[A]             every update from now on
	Latest(ctx) iter.Seq[A]              the value now, and then the newest whenever the loop is ready
	Live() bool                          whether it can still update
	MarshalJSON() ([]byte, error)        the value, with all the signals in it read in one step

A subscription keeps the signal alive, and a bare handle does not: once the program cannot reach the signal,
it stops updating and keeps its last value.`
	chanDoc = ` is a handle on a channel. It is safe for concurrent use.

	Send(v A) error                   runs one step for the event
	Feed(ctx, values <-chan A) error  sends each of values until ctx ends`
	maybeDoc = ` is "just Value" if its field Ok is set, and otherwise "nothing", which is the zero value.

	Get() (A, bool)   the value, and whether there is one
	Or(fallback A) A  the value if there is one, and otherwise fallback`
	statsDoc = ` counts an instance's work: Steps, Visits (times that a signal was woken), live Signals,
pending Timers, Collections (steps that removed signals) and signals Collected.`
	callErrorDoc = ` reports that an extern or a callback has failed. It has the Position in the Rizzo source,
the name of the Func, the cause Err, and the Stack of a panic.`
	clockDoc = ` tells an instance the time and wakes it.

	Now() time.Time
	AfterFunc(d time.Duration, f func()) Timer`
	manualClockDoc = ` is a clock for tests and replays, which any number of instances can share.

	Advance(d time.Duration)  moves it, and runs the step and the callbacks of each deadline on the way`
)

func (g *generator) exposes(kinds ...core.Kind) bool {
	return slices.ContainsFunc(g.public().types, func(t *core.Type) bool { return slices.Contains(kinds, t.Kind) })
}

// documented starts the declaration of a part of the API, whose comment goes on with doc.
func (g *generator) documented(keyword, name, doc string) *jen.Statement {
	return docComment(g.apiName(name) + doc).Id(keyword).Id(g.apiName(name))
}

func (g *generator) writeAliases() {
	a, api := jen.Id("A"), func(name string) *jen.Statement { return jen.Id(g.apiName(name)) }
	generic := func(name, doc string, kind core.Kind) {
		if g.exposes(kind) {
			g.Declare(g.documented("type", name, doc).Types(jen.Add(a).Any()).Op("=").Add(g.Host(name)).Types(a))
		}
	}
	alias := func(name, doc string, target jen.Code) {
		g.Declare(g.documented("type", name, doc).Op("=").Add(target))
	}
	generic("Signal", signalDoc, core.Sig)
	generic("Chan", chanDoc, core.Chan)
	generic("Maybe", maybeDoc, core.Maybe)
	if g.exposes(core.Maybe) {
		g.Declare(g.documented("func", "Just", ` gives "just v".`).Types(jen.Add(a).Any()).Params(jen.Id("v").Add(a)).Add(api("Maybe").Types(a)).
			Block(jen.Return(api("Maybe").Types(a).Values(jen.Id("Value").Op(":").Id("v"), jen.Id("Ok").Op(":").True()))))
		g.Declare(g.documented("func", "Nothing", ` gives "nothing".`).Types(jen.Add(a).Any()).Params().Add(api("Maybe").Types(a)).
			Block(jen.Return(api("Maybe").Types(a).Values())))
	}
	if g.exposes(core.Function, core.Later, core.Delay) {
		alias("Opaque", " stands in for a function, a Later or a Delay, which has no meaning outside the program.", g.Host("Opaque"))
	}
	alias("Stats", statsDoc, g.RT("Stats"))
	alias("CallError", callErrorDoc, g.RuntimePackage("foreign", "Error"))
	g.Declare(g.documented("var", "ErrClosed", " is the error for an event that is sent after Close.").Op("=").Add(g.Host("ErrClosed")))
	g.Declare(g.documented("var", "ErrInvalid", " is wrapped by the error for a value that Rizzo does not have, such as a negative Nat.\n"+
		"Such an event is not a step.").Op("=").Add(g.Host("ErrInvalid")))

	alias("Option", " configures an instance.", g.Host("Option"))
	g.writeOption("WithClock", " sets the clock of the program's timers. The default is package time's.", jen.Id("clock"), api("Clock"))
	g.writeOption("WithErrorHandler", " sets what is done with an error that no call can return, such as one in a timer's step.\n"+
		"The default is to log it.", jen.Id("handle"), jen.Func().Params(jen.Error()))
	alias("Clock", clockDoc, g.Host("Clock"))
	alias("Timer", " is a pending call of a clock, with the Reset and Stop methods of time.Timer.", g.Host("Timer"))
	alias("ManualClock", manualClockDoc, g.Host("ManualClock"))
	g.Declare(g.documented("func", "NewManualClock", " makes a clock that moves only when it is told to.").
		Params().Op("*").Add(api("ManualClock")).Block(jen.Return(jen.New(api("ManualClock")))))

	g.Declare(g.documented("func", "Marshal", " writes a value of any of the program's types as the JSON Lines protocol does.").
		Types(jen.Add(a).Any()).Params(jen.Id("v").Add(a)).Params(jen.Index().Byte(), jen.Error()).
		Block(jen.Return(g.Host("Marshal").Call(jen.Id("v")))))
	g.Declare(g.documented("func", "Unmarshal", " reads plain data as the JSON Lines protocol does. Unlike encoding/json, it can fill an interface.").
		Types(jen.Add(a).Any()).Params(jen.Id("data").Index().Byte(), jen.Id("v").Op("*").Add(a)).Error().
		Block(jen.Return(g.Host("Unmarshal").Call(jen.Id("data"), jen.Id("v")))))
}

func (g *generator) writeOption(name, doc string, param, typ jen.Code) {
	g.Declare(g.documented("func", name, doc).Params(jen.Add(param, typ)).Id(g.apiName("Option")).Block(jen.Return(g.Host(name).Call(param))))
}
