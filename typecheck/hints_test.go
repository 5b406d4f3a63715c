package typecheck_test

import (
	"strings"
	"testing"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/hosted"
	"rizzo2go/internal/interp"
	"rizzo2go/rt/stream"
)

const loopHint = `Signal.loop ticks start (\before -> ...)`

// Each program's hint must hold the advice. The edits follow it, and the result runs on three events on k.
var hints = []struct {
	src, advice string
	edits       []string
	last        string // in the last line that is printed
}{
	{
		`main = 0 :: mkSig ((\_ -> head main + 1) |> wait k)`, loopHint,
		[]string{`0 :: mkSig ((\_ -> head main + 1) |> wait k)`, `Signal.loop (Signal.events k) 0 (\before -> 0 :: Signal.mapAwait (\n -> n + 1) (tail before))`}, "3",
	},
	{
		`main = 0 :: mkSig ((head main + 1) @ wait k)`, loopHint,
		[]string{`0 :: mkSig ((head main + 1) @ wait k)`, `Signal.loop (Signal.events k) 0 (\before -> 0 :: mkSig ((\_ -> head before + 1) |> wait k))`}, "3",
	},
	{
		`main = map (\n -> n * 2) main`, loopHint,
		[]string{`map (\n -> n * 2) main`, `Signal.loop (Signal.events k) 1 (\before -> map (\n -> n * 2) before)`}, "16",
	},
	{
		"heater room = map (\\t -> t < 17) room\nmain = scan (\\t on -> if on then t + 1 else t - 1) 15 (heater main)", loopHint,
		[]string{"main = scan", `main = Signal.loop (Signal.events k) 15 (\before -> scan`, "(heater main)", "(heater before))"}, "17",
	},
	{
		"main = switch (Signal.count (Signal.events reset)) (main @ wait k)", `(\_ -> main) |> ...`,
		[]string{"main @", `(\_ -> main) |>`}, "0",
	},
	{
		"main = from 0\nfrom n = n :: ((\\_ -> next) |> wait k) where next = from (n + 1)", "`next _ = ...`, and use it as `next ()`",
		[]string{"next =", "next _ =", "next)", "next ())"}, "3",
	},
	{
		"main = from 0\nfrom n = let next = from (n + 1) in n :: (go |> wait k & id) where go _ = const 0", "wait for an event",
		[]string{"let next = from (n + 1) in", "", "const 0", "from (n + 1)"}, "3",
	},
	{
		"main = from 0\nfrom n = n :: ((\\_ -> a) |> wait k) where (a, b) = (from (n + 1), 1)", "into the function on the left",
		[]string{" where (a, b) = (from (n + 1), 1)", "", "-> a", "-> let (a, b) = (from (n + 1), 1) in a"}, "3",
	},
	{
		"data R = rose (List R)\nsize (rose kids) = let each = List.map size in 1 + List.sum (each kids)\nmain = size (rose [rose []])", "straight to",
		[]string{"let each = List.map size in", "", "each kids", "List.map size kids"}, "2",
	},
	{
		"data R = rose (List R)\neach : (R -> Int) -> List R -> Int\neach f xs = List.sum (List.map f xs)\n" +
			"size (rose kids) = 1 + each (\\kid -> size kid) kids\nmain = size (rose [rose []])", "polymorphic function",
		[]string{"(R -> Int) -> List R", "(A -> Int) -> List A"}, "2",
	},
	{
		`main = Maybe.withDefault (-1) (String.indexOf "z" "abc")`, "Maybe.map Math.toInt",
		[]string{"(String", "(Maybe.map Math.toInt (String", `"abc"`, `"abc")`}, "-1",
	},
	{
		"main = tail (Signal.count (Signal.events k))", "`output events : Later (Sig Nat)`",
		[]string{"main", "output events : Later (Sig Nat)\nevents"}, "3",
	},
	{
		"data R = sample Int\nmain = sample (Signal.count (Signal.events k)) (const 7)", "`Prelude.sample`",
		[]string{"main = sample", "main = Prelude.sample"}, "[3,7]",
	},
	{
		"data R = sample { at : Int, value : Int }\nmain = const 7 & sample (Signal.count (Signal.events k))", "`Prelude.sample`",
		[]string{"& sample", "& Prelude.sample"}, "[3,7]",
	},
	{"max = 10\nmain = max 1 2", "`Prelude.max`", []string{"max 1", "Prelude.max 1"}, "2"},
	{"f length = length [1] + 0\n  where unused = length + 1\nmain = f 5", "`Prelude.length`", []string{"length [", "Prelude.length ["}, "1"},
	{"not = 1\nmain = List.map not [true]", "`Prelude.not`", []string{"map not", "map Prelude.not"}, "[false]"},
	{
		"data Side = left Int\nf : Select Int Int -> Int\nf (left n) = n\nf _ = 0\nmain = f (right 1)", "`Prelude.left`",
		[]string{"(left", "(Prelude.left"}, "0",
	},
	{`main = Regex.matches "\d" "7"`, "`\\\\d`", []string{`\d`, `\\d`}, "true"},
	{`main = Regex.matches "\." "7"`, "`\\\\.`", []string{`\.`, `\\.`}, "false"},
	{"a = Set.fromList [1, 2]\nb = Set.fromList [2, 1]\nmain = a == b", "`Set.equal a b`", []string{"a == b", "Set.equal a b"}, "true"},
	{"a = Set.fromList [1, 2]\nb = Set.fromList [2, 1]\nmain = a != b", "`not (Set.equal a b)`", []string{"a != b", "not (Set.equal a b)"}, "false"},
	{
		"a = Map.singleton 1 2\nb = Map.singleton 1 2\nmain = a == b", "`Map.toList a == Map.toList b`",
		[]string{"a == b", "Map.toList a == Map.toList b"}, "true",
	},
}

func TestHintsLeadToWhatWasMeant(t *testing.T) {
	call, err := stream.Parse(nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, h := range hints {
		if said := loadSource(inputs + h.src).Diagnostics; len(said) == 0 || !strings.Contains(said[0].Hint, h.advice) {
			t.Errorf("%s\nwant a hint with %q, got\n%s", h.src, h.advice, diag.Text(said))
		}
		mended := strings.NewReplacer(h.edits...).Replace(h.src)
		result := loadSource(inputs + mended)
		if mustAccept(t, mended, result); result.Program == nil {
			continue
		}
		runs, err := hosted.New(result.Program, interp.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var out strings.Builder
		runs.Serve(t.Context(), call, strings.NewReader(strings.Repeat(`{"chan":"k"}`+"\n", 3)), &out, &out)
		if !strings.HasSuffix(out.String(), `"value":`+h.last+"}\n") {
			t.Errorf("%s\nwant it to end with %s, got\n%s", mended, h.last, &out)
		}
	}
}
