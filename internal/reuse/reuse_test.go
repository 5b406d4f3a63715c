package reuse_test

import (
	_ "embed"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"rizzo2go/internal/tool/test"
)

var (
	programs  = flag.Int("programs", 4, "how many programs to test")
	firstSeed = flag.Uint64("seed", 0, "the seed of the first program")
)

//go:embed testdata/base.rizzo
var base string

// forms has the ways to write each type: a number, a list, a Map, a tree, a list of trees, a record of those, and a
// function. <P> is a list that need not be stored, and <R> a number that is read from one.
//
// <L> is a list, and <l> is a new variable for one, in scope in the rest of the form. <<L>> is a list that is
// written without those variables.
var forms = map[string][]string{
	"N": {"ofList <L>", "ofTable <M>", "ofTree <T>", "ofTrees <W>", "<N> + <N>", "ofList (<F> <N>)", "<R>", "<R>"},
	"R": {
		"ofList <P>", "ofSpread <P>", "ofRise <N> <P>", "Maybe.withDefault 0 (List.maximum <P>)", "Maybe.withDefault 0 (List.first <P>)",
		"let made = <P> in if List.isEmpty made then <N> else ofList made + ofRise 1 (List.take 2 made)",
		"case <P> of { cons <n> rest | <N> % 2 == 0 -> <N> + ofList rest; cons a _ -> a; _ -> 3 }",
		"let made = <P> in ofList (List.zipWith mix made made)", "let <l> = <<P>> in <R> + <R>",
	},
	"P": {
		"List.map (mix <N>) <P>", "List.filter (\\n -> n % 3 > 0) <P>", "List.take 3 <P>", "List.drop 1 <L>", "<P> ++ <L>", "odds <P>", "runs <P>",
		"List.zipWith mix <P> <P>", "gaps <N> <P>", "List.map ofTree <W>", "List.filterMap (\\n -> List.get (Math.toNat n % 4) <L>) <P>", "<L>",
	},
	"L": {
		"cons <N> (List.take 4 <L>)", "List.map (\\n -> n + 1) <L>", "List.reverse <L>", "List.take 5 (<L> ++ <L>)", "List.drop 1 <L>",
		"List.filter (\\n -> n % 3 > 0) <L>", "Maybe.withDefault <L> (Map.get (<N> % 5) <M>)", "<S>.list", "<F> <N>", "stutter 3 <L>",
		"List.sort <L>", "choose <N> List.reverse (List.map (\\n -> n + 2)) <L>",
	},
	"M": {
		"Map.insert (<N> % 5) <L> <M>", "Map.remove (<N> % 5) <M>", "Map.union <M> <M>", "<S>.table",
		"let key = <N> % 5 in let held = <M> in let <l> = Maybe.withDefault [] (Map.get key held) in Map.insert key <L> held",
		"Map.update (<N> % 5) (Maybe.map (\\<l> -> <L>)) <<M>>", "Map.map (\\_ <l> -> <L>) <<M>>",
	},
	"T": {"plant <N> <T>", "mirror <N> <T>", "prune 3 (fork <T> 3 <T>)", "<S>.tree", "Maybe.withDefault <T> (List.first <W>)"},
	"W": {"cons <T> (List.take 2 <W>)", "List.map (\\<t> -> <T>) <<W>>", "List.reverse <W>", "<S>.trees"},
	"S": {"state <L> <M> <T> <W>", "{ <S> | list = <L> }", "{ <S> | table = <M> }", "{ <S> | tree = <T>, trees = <W> }"},
	"F": {
		"let <l> = <<L>> in \\<n> -> <L>", "choose <N> (\\<n> -> <L>) (\\_ -> <<L>>)",
		"choose <N> (\\xs n -> List.map (\\m -> m + n) xs) (\\xs _ -> List.reverse xs) <L>",
	},
}

// anyForms give any type, which is <?>.
var anyForms = []string{
	"if <N> % 2 == 0 then <?> else <?>", "let <l> = <<L>> in <?>", "let <m> = <<M>> in <?>", "let <t> = <<T>> in <?>",
	"let <s> = <<S>> in <?>", "let <f> = <<F>> in <?>", "let (<l>, <t>) = (<<L>>, <<T>>) in <?>",
	"case <<L>> of { cons <n> <l> -> <?>; _ -> <<?>> }", "case <<T>> of { fork <t> <n> <t> | <N> % 3 > 0 -> <?>; fork leaf _ _ -> <<?>>; _ -> <<?>> }",
	"case <<W>> of { cons <t> <w> -> <?>; _ -> <<?>> }",
}

// signals give a Sig State, and <G> is an earlier one.
var signals = []string{
	"scanAwait (\\<s> <n> -> <S>) start (Signal.events x)",
	"scanAwait (\\<s> <n> -> <S>) (head <G>) (filter (\\n -> n % 3 > 0) (Signal.events x))",
	"scanAwait (\\<s> <n> -> let <s> = head <G> in <S>) start (Signal.events y)",
	"scanAwait (\\<s> <s> -> <S>) start (tail <G>)",
	"map (\\<s> -> <S>) <G>",
	"map fst (scanAwait (\\(<s>, <l>) <n> -> (<S>, <L>)) (start, []) (Signal.events x))",
	"start :: filter (\\s -> ofState s % 2 == 0) (tail (scanAwait (\\<s> <n> -> <S>) start (Signal.events x)))",
	"switch (scanAwait (\\<s> <n> -> <S>) start (Signal.events x)) ((\\_ -> <G>) |> wait y)",
	"Signal.zipWith (\\<s> <s> -> <S>) <G> <G>",
	"start :: Signal.mapAwait (\\(<s>, <s>) -> <S>) (Signal.pairwise <G>)",
	"scanAwait (\\<s> <l> -> <S>) start (tail (Signal.window 3 (Signal.events x)))",
	"scanAwait (\\<s> <w> -> <S>) start (filter (\\ts -> ofTrees ts % 3 == 0) (tail (Signal.window 2 (Signal.mapAwait (\\s -> s.tree) (tail <G>)))))",
	"scanAwait (List.foldl (\\<s> (_, <s>) -> <S>)) start" +
		" (Signal.perKey (\\_ own -> Signal.mapAwait Signal.emit own) (Signal.keyBy (\\s -> s.list) (tail <G>)))",
}

var hole = regexp.MustCompile(`<<[A-Z?]>>|<[a-zA-Z?]>`)

type generator struct {
	*rand.Rand
	names int
}

// fill writes a form. A scope is variables, each of which starts with the letter of its type.
func (g *generator) fill(form, typ string, scope []string, depth int) string {
	outer := scope
	return "(" + hole.ReplaceAllStringFunc(form, func(h string) string {
		letter := strings.Replace(strings.Trim(h, "<>"), "?", typ, 1)
		switch {
		case letter != strings.ToUpper(letter):
			g.names++
			scope = append(slices.Clone(scope), fmt.Sprint(letter, g.names))
			return scope[len(scope)-1]
		case strings.HasPrefix(h, "<<"):
			return g.expr(letter, outer, depth-1)
		}
		return g.expr(letter, scope, depth-1)
	}) + ")"
}

func (g *generator) expr(typ string, scope []string, depth int) string {
	latest := func(typ string) string { // the latest variables are the likeliest, so that they are used twice
		names := slices.DeleteFunc(slices.Clone(scope), func(name string) bool { return name[:1] != strings.ToLower(typ) })
		if len(names) == 0 {
			return ""
		}
		return names[len(names)-1-min(g.IntN(len(names)), g.IntN(len(names)))]
	}
	name := latest(typ)
	switch {
	case typ == "G" || name != "" && (depth <= 0 || g.IntN(4) == 0):
		return name
	case depth > 0 && g.IntN(4) == 0:
		return g.fill(anyForms[g.IntN(len(anyForms))], typ, scope, depth)
	case depth > 0:
		return g.fill(forms[typ][g.IntN(len(forms[typ]))], typ, scope, depth)
	}
	field := map[string]string{"N": "(ofList %s.list)", "L": "%s.list", "M": "%s.table", "T": "%s.tree", "W": "%s.trees", "F": "(\\_ -> %s.list)"}
	field["P"], field["R"] = "(odds %s.list)", "(ofSpread (List.drop 1 %s.list))"
	return fmt.Sprintf(field[typ], latest("S"))
}

func program(seed uint64) (source, events string) {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0))}
	var text strings.Builder
	text.WriteString(base + "\ng0 = const start\n")
	scope, shown := []string{"start", "g0"}, []string(nil)
	for i := 1; i <= 12; i++ {
		name := fmt.Sprint("g", i)
		fmt.Fprintf(&text, "\n%s : Sig State\n%[1]s = %s\n", name, g.fill(signals[g.IntN(len(signals))], "G", scope, 3+g.IntN(2)))
		scope, shown = append(scope, name), append(shown, "map ofState "+name)
	}
	fmt.Fprintf(&text, "\nmain = [%s]\n", strings.Join(shown, ", "))
	for i := range 40 {
		events += fmt.Sprintf("{\"chan\":%q,\"value\":%d}\n", "xxxxxxy"[i%7:][:1], g.IntN(100))
	}
	return text.String(), events
}

// TestAliasesKeepTheirValues compares the two engines on programs that change their state while other names for it live on.
func TestAliasesKeepTheirValues(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	dir := t.TempDir()
	for i := range uint64(*programs) {
		source, events := program(*firstSeed + i)
		for extension, text := range map[string]string{"rizzo": source, "events": events, "want": ""} {
			if err := os.WriteFile(filepath.Join(dir, fmt.Sprintf("seed%d.%s", *firstSeed+i, extension)), []byte(text), 0o666); err != nil {
				t.Fatal(err)
			}
		}
	}
	for _, opts := range []test.Options{{Interp: true, Update: true}, {}} {
		tests, err := test.Find([]string{dir})
		if err != nil || len(tests) != *programs {
			t.Fatalf("found %d programs: %v", len(tests), err)
		}
		var report strings.Builder
		if passed, err := test.Run(t.Context(), tests, opts, &report); !passed {
			t.Fatalf("error: %v\n%.5000s", err, &report)
		}
	}
}
