package proggen

import "regexp"

// A Feature is a part of the language or the library, with a pattern that finds it in generated source.
type Feature struct {
	Name string
	*regexp.Regexp
}

func feature(name, pattern string) Feature { return Feature{name, regexp.MustCompile(pattern)} }

// Features are those that few programs have, so that a run should say how many.
var Features = []Feature{
	feature("a guard", ` \| (\(|true|false)`),
	feature("&", ` & `),
	feature("an output", `(?m)^output `),
	feature("a Map or Set as an input", `Chan \((Map|Set) `),
	feature("a Map or Set as an output", `(?m)^output .*Sig \((Map|Set) `),
	feature("a polymorphic constant", `poly_?\d`),
	feature("a partial application that ignores an argument", `ignored_?\d`),
	feature("a rec with a wildcard", `; _ (\| .*)?-> \(id `),
	feature("Signal.loop", `Signal\.loop`),
	feature("a keyed collection", `Signal\.(keyed|collect|perKey|oncePerKey)`),
	feature("Signal.when, rising or falling", `Signal\.(when|rising|falling) `),
	feature("Time.silent, recent, trueFor, holdFor, count or rate", `Time\.(silent|recent|trueFor|holdFor|count|rate) `),
	feature("State.before", `State\.before`),
	feature("Set", `Set\.`),
	feature("Regex", `Regex\.`),
	feature("Date", `Date\.`),
	feature("Window", `Window\.`),
	feature("Sliding", `Sliding\.`),
	feature("Signal.window", `Signal\.window `),
}
