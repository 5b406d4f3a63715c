package proggen

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"rizzo2go/std"
)

// modules holds the functions of each standard module whose signatures use only types that the generator can make.
var modules = sync.OnceValue(func() map[string][]function {
	all := map[string][]function{}
	for _, module := range std.Modules() {
		source, _ := std.Source(module)
		for _, m := range documented.FindAllStringSubmatch(source, -1) {
			if f, ok := parseSignature(m[2]); ok {
				f.name, f.counts = m[1], module != "Math"
				if module != "Prelude" {
					f.name = module + "." + f.name
				}
				all[module] = append(all[module], f)
			}
		}
	}
	all["Map"] = nil
	for _, w := range wrappers {
		f, _ := parseSignature(w.signature)
		f.name, f.counts = w.function, w.module == "Window"
		all[w.module] = append(all[w.module], f)
	}
	return all
})

// keyed stands for the keyed collections of Signal, which rest on a primitive of the machine and so get a share of their own.
const keyed = "keyed collections"

// inPlace stands for state that compiled code updates in place, which gets a share too.
const inPlace = "state in place"

// wrappers use the modules whose own types are not among those.
var wrappers = []struct{ module, signature, function string }{
	{"Map", "Ord K => List (K * V) -> List V", `(\pairs -> Map.values (Map.fromList pairs))`},
	{"Map", "Ord K => K -> V -> List (K * V) -> V", `(\key other pairs -> Maybe.withDefault other (Map.get key (Map.fromList pairs)))`},
	{"Map", "Ord K => K -> K -> V -> V -> V", `(\a b x y -> Maybe.withDefault y (Map.get a (Map.remove b (Map.insert a x (Map.singleton b y)))))`},

	{inPlace, "Later (Sig A) -> Sig (List A)", `(\xs -> Signal.window 3 xs)`},
	{
		inPlace, "Ord K => (A -> K) -> (Maybe A -> Maybe A) -> Later (Sig A) -> Sig (List (K * A))",
		`(\key f xs -> map (\m -> List.take 4 (Map.toList m))` +
			` (scanAwait (\m x -> Map.update (key x) f (Map.insert (key x) x (if Map.size m > 8 then Map.empty else m))) Map.empty xs))`,
	},
	{ // large enough for an index
		inPlace, "(A -> Nat) -> Later (Sig A) -> Sig (List (Nat * A))",
		`(\key xs -> map (\m -> List.take 4 (List.reverse (Map.toList m))) (scanAwait (\m x -> List.foldl (\n i ->` +
			` let k = (key x % 9 + Math.toNat i * Map.size n) % 67 in if i % 5 == 0 then Map.remove k n else Map.insert k (Maybe.withDefault x (Map.get (k + 1) n)) n)` +
			` m (List.range 1 40)) Map.empty xs))`,
	},

	{
		keyed, "Ord K => (K -> A -> Later (Sig A) -> Sig (Maybe B)) -> Later (Sig (K * A)) -> Later (Sig (List (K * Maybe B)))",
		"Signal.keyedChanges",
	},
	{
		keyed, "(Nat -> A -> Later (Sig A) -> Sig (Maybe B)) -> Later (Sig A) -> Sig (List B)",
		`(\start xs -> map Map.values (Signal.keyed start ` + dealt + `))`,
	},
	{
		keyed, "Ord K => (B -> A -> Maybe B) -> B -> (A -> K) -> Later (Sig A) -> Later (Sig (List (K * Maybe B)))",
		`(\f b key xs -> Signal.keyedChanges (\_ x more -> scan (\s y -> f (Maybe.withDefault b s) y) nothing (x :: more)) (Signal.keyBy key xs))`,
	},
	{
		keyed, "Ord K => Later (Sig (K * Sig (Maybe B))) -> Sig (List (K * B))",
		`(\members -> map Map.toList (Signal.collect members))`,
	},
	{
		keyed, "(Later (Sig A) -> Later (Sig B)) -> (Nat -> Bool) -> Later (Sig A) -> Later (Sig (List (Nat * B)))",
		`(\f ends xs -> Signal.perKey (\_ own -> Signal.trigger (\y n -> if ends n then Signal.finish y else Signal.emit y)` +
			` (interleave (\y _ -> y) (f own) (f xs)) (Signal.count own)) ` + dealt + `)`,
	},
	{
		keyed, "(Nat -> Later (Sig A) -> Later (Sig B)) -> Later (Sig A) -> Later (Sig (List (Nat * B)))",
		`(\member xs -> Signal.oncePerKey member ` + dealt + `)`,
	},
	{
		keyed, "Ord K => Nat -> (A -> K) -> Later (Sig A) -> Later (Sig (List (K * A)))",
		`(\n key xs -> Signal.oncePerKey (\_ -> Signal.drop (n % 3)) (Signal.keyBy key xs))`,
	},

	{"Set", "Ord A => List A -> List A -> List A", `(\xs ys -> Set.toList (Set.difference (Set.fromList xs) (Set.fromList ys)))`},

	{"Regex", "String -> Bool", `(Regex.matches "[a-m1-4]")`},
	{"Regex", "String -> Maybe String", `(Regex.find "\\pL+")`},
	{"Regex", "String -> List String", `(Regex.split "[aeiou ]")`},
	{"Regex", "String -> Maybe (List (Maybe String))", `(Regex.captures "(\\d)?(.)")`},
	{"Regex", "String -> List (List (Maybe String))", `(Regex.capturesAll "(\\w)|(.)")`},
	{"Regex", "String -> Maybe String", `(Regex.named "last" "(?<last>.)$")`},
	{"Regex", "String -> String -> String", `(Regex.replace "(.)$")`},
	{"Regex", "(String -> String) -> String -> String", `(Regex.replaceWith "^.")`},
	{"Regex", "String -> String -> List String", `(\p text -> Regex.findAll (Maybe.withDefault ("." : Regex.Regex) (Regex.fromString p)) text)`},

	{"Date", "Nat -> String", `(Date.format "%a %F %T%.f %Z" "America/St_Johns")`},
	{"Date", "Nat -> Maybe Nat", `(\time -> Date.fromIso "UTC" (Date.toIso "+05:45" time))`},
	{"Date", "Nat -> Maybe Nat", `(\time -> Date.fromParts "Europe/Paris" (Date.parts "UTC" time))`},
	{"Date", "Nat -> Nat * Nat", `(Date.weekAround "Pacific/Apia")`},
	{"Date", "String -> Nat -> Nat", `(\name -> Date.dayOfYear (Maybe.withDefault ("-11" : Date.Zone) (Date.toZone name)))`},

	{"Window", "Nat -> Later (Sig A) -> Later (Sig (List A))", `(\n xs -> ` + windowValues + ` (Window.tumbling n xs))`},
	{"Window", "Nat -> Later (Sig A) -> Later (Sig (List A))", `(\n xs -> ` + windowValues + ` (Window.session n xs))`},
	{"Window", "Nat -> Nat -> Later (Sig A) -> Later (Sig (List A))", `(\n hop xs -> ` + windowValues + ` (Window.hopping n hop xs))`},
	{
		"Window", "Nat -> Nat -> (B -> A -> B) -> B -> Later (Sig A) -> Later (Sig B)",
		`(\n hop f b xs -> ` + windowValues + ` (Window.foldHopping n hop f b xs))`,
	},
}

// dealt gives the updates of xs three keys in turn, so that each key is sure to come again.
const dealt = `(Signal.trigger (\x n -> (n % 3, x)) xs (Signal.count xs))`

const windowValues = `Signal.mapAwait (\(Window.window _ _ gathered) -> gathered)`

var (
	documented = regexp.MustCompile(`(?m)^--.*\n(?:extern )?([a-z]\w*) : (.*?)(?: = ".*")?$`)
	typeToken  = regexp.MustCompile(`\w+|->|=>|\S`)
)

func prelude() []function { return modules()["Prelude"] }

func (g *generator) library() []function {
	names := []string{"List", "List", "Signal", "Signal", "Signal", "String", "Char", "Maybe", "Math", "Map"}
	names = append(names, "Set", "Regex", "Date")
	if g.timers {
		names = append(names, "Time", "Time", "Time", "Window", "Sliding")
	}
	return modules()[pick(g, names...)]
}

// declareLibraryCall shows a signal that calls some function of the library. Expressions pick functions by their result,
// which leaves most of them out most of the time.
func (g *generator) declareLibraryCall(s scope) scope {
	module := pick(g, "Signal", "Signal", "Signal", "Signal", "Regex", "Date", "Set")
	if g.timers {
		module = pick(g, "Time", "Time", "Time", "Window", "Sliding")
	}
	if g.chance(12) {
		module = keyed
	} else if g.chance(10) {
		module = inPlace
	}
	f := pick(g, modules()[module]...)
	if g.steady && stores(f) {
		return s
	}
	name, body := g.fresh("v"), g.exercise(f, s)
	g.declare(text(nil, "% : %\n% = %", name, body.typ, name, body), name)
	g.show(word(body.typ, name), s)
	return s.with(name, body.typ)
}

// A typeParser reads a signature from its tokens.
type typeParser struct {
	tokens  []string
	vars    []*typ
	unknown bool // it met something that the generator cannot make
}

func parseSignature(signature string) (function, bool) {
	context, signature, ok := strings.Cut(signature, "=>")
	if !ok {
		context, signature = "", context
	}
	p := typeParser{tokens: typeToken.FindAllString(signature, -1), unknown: strings.Contains(context, "Append")}
	f := function{result: p.arrow()}
	for f.result.name == "->" {
		f.params, f.result = append(f.params, f.result.args[0]), f.result.args[1]
	}
	for _, v := range p.vars {
		switch {
		case strings.Contains(context, "Num "+v.name):
			v.class = number
		case strings.Contains(context, "Eq "+v.name), strings.Contains(context, "Ord "+v.name):
			v.class = plainData
		}
	}
	f.typeVars = p.vars
	return f, !p.unknown && len(p.tokens) == 0
}

func (p *typeParser) accept(token string) bool {
	if len(p.tokens) == 0 || p.tokens[0] != token {
		return false
	}
	p.tokens = p.tokens[1:]
	return true
}

func (p *typeParser) arrow() *typ {
	items := []*typ{p.applied()}
	for p.accept("*") {
		items = append(items, p.applied())
	}
	t := items[0]
	if len(items) > 1 {
		t = tuple(items...)
	}
	if p.accept("->") {
		return arrow(t, p.arrow())
	}
	return t
}

func (p *typeParser) applied() *typ {
	for _, wrap := range []func(*typ) *typ{sig, later, delay} {
		if p.accept(wrap(tUnit).name) {
			return wrap(p.applied())
		}
	}
	for _, d := range []*data{dBool, dList, dMaybe, dSelect} {
		if p.accept(d.name) {
			t := d.of()
			for range d.params {
				t.args = append(t.args, p.applied())
			}
			return t
		}
	}
	for _, t := range slices.Concat([]*typ{tUnit, tInt, tNat, tFloat, tChar, tString}, p.vars) {
		if p.accept(t.name) {
			return t
		}
	}
	switch {
	case p.accept("("):
		t := p.arrow()
		p.unknown = !p.accept(")") || p.unknown
		return t
	case len(p.tokens) > 0 && len(p.tokens[0]) == 1 && "A" <= p.tokens[0] && p.tokens[0] <= "Z":
		p.vars = append(p.vars, &typ{name: p.tokens[0], class: anything})
		return p.applied()
	}
	p.unknown = true
	return tUnit
}
