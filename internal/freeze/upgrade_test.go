package freeze_test

import (
	"strings"
	"testing"

	"rizzo2go/rt/state"
)

const account = `input amounts : Chan Int
data Range = range { low : Int, high : Int }
xs = Signal.events amounts
add sum x = sum + x
total = scanAwait add 0 xs
limits = scanAwait (\r x -> range { low = min r.low x, high = max r.high x }) (range { low = 9, high = 0 }) xs
novel = Signal.distinctAwait xs
changes = Signal.count novel
main = Signal.zip3 total limits changes
`

// edit applies replacements, each of which must match.
func edit(t *testing.T, source string, pairs ...string) string {
	for i := 0; i < len(pairs); i += 2 {
		if !strings.Contains(source, pairs[i]) {
			t.Fatalf("there is no %q", pairs[i])
		}
		source = strings.ReplaceAll(source, pairs[i], pairs[i+1])
	}
	return source
}

func TestUpgrades(t *testing.T) {
	for _, c := range []struct {
		name        string
		edits       []string
		lost, fresh string
		after       string // main, after 1 2 2 and then 2 5
	}{
		{"layout, comments and local names", []string{"add sum x = sum + x", "-- Adds.\nadd a b =\n  (a + b)"}, "", "", `[12,{"low":1,"high":5},3]`},
		{"a function's name", []string{"add", "plus"}, "", "", `[12,{"low":1,"high":5},3]`},
		{"an unused definition", []string{"main =", "spare = Signal.count xs\nmain ="}, "", "", `[12,{"low":1,"high":5},3]`},
		{"the order of definitions", []string{"total = scanAwait add 0 xs\n", "", "main =", "total = scanAwait add 0 xs\nmain ="}, "", "", `[12,{"low":1,"high":5},3]`},
		{"a new output", []string{"main =", "output all : Sig Int\nall = total\nmain ="}, "", "all, output all", `[12,{"low":1,"high":5},3]`},
		{"an extern elsewhere", []string{"main =", "extern up : String -> String = \"strings.ToUpper\"\noutput o : Sig String\no = const (up \"a\")\nmain ="}, "", "o, output o", `[12,{"low":1,"high":5},3]`},
		{"main", []string{"Signal.zip3 total limits changes", "Signal.zip3 changes total limits"}, "main", "main", `[3,12,{"low":1,"high":5}]`},
		{"a function that a value reaches", []string{"sum + x", "sum + 2 * x"}, "total, main", "total, main", `[14,{"low":1,"high":5},3]`},
		{"a value's name", []string{"total", "sum2"}, "total, main", "sum2, main", `[7,{"low":1,"high":5},3]`},
		{"the reader of a Later that keeps state", []string{"Signal.count novel", "scanAwait add 0 novel"}, "changes, main", "changes, main", `[12,{"low":1,"high":5},5]`},
		{"State.before", []string{"add 0 xs", `add (Maybe.withDefault 0 (State.before "total") * 10) xs`}, "total, main", "total, main", `[57,{"low":1,"high":5},3]`},
		{"State.before of nothing", []string{"add 0 xs", `add (Maybe.withDefault 100 (State.before "other")) xs`}, "total, main", "total, main", `[107,{"low":1,"high":5},3]`},
		{"a record that gains and loses a field", []string{
			"low : Int, high : Int", "low : Int, note : Maybe String", "high = max r.high x", "note = r.note",
			"(range { low = 9, high = 0 })", `(Maybe.withDefault (range { low = 9, note = just "new" }) (State.before "limits"))`,
		}, "limits, main", "limits, main", `[12,{"low":1,"note":null},3]`},
	} {
		t.Run(c.name, func(t *testing.T) {
			old, next := prepare(t, account).start().send("1 2 2"), prepare(t, edit(t, account, c.edits...))
			plan := state.Compare(old.Catalogue(), next.Catalogue())
			if lost, fresh := strings.Join(plan.Lost, ", "), strings.Join(plan.Fresh, ", "); lost != c.lost || fresh != c.fresh || plan.Same() != (fresh == "") {
				t.Errorf("the plan is\n%v", plan)
			}
			next.must(next.takeOver(old))
			if next.Changed() != strings.Contains(c.fresh, "main") {
				t.Errorf("Changed is %v", next.Changed())
			}
			again := prepare(t, edit(t, account, c.edits...))
			again.must(again.takeOver(next.send("2")))
			if got := again.send("5").value(); got != c.after {
				t.Errorf("got %s, want %s", got, c.after)
			}
		})
	}
}

func TestAValueThatDoesNotFitStopsTheUpgrade(t *testing.T) {
	old := prepare(t, account).start().send("1 2")
	err := prepare(t, edit(t, account, "add 0 xs", `add (Maybe.withDefault 0 (State.before "limits")) xs`)).takeOver(old)
	if want := `cannot read the stored value {"low":1,"high":2} as Int`; err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}

// A value that the program has let go of is not kept running, so a later program that wants it starts it again.
func TestADeadValueStartsAfresh(t *testing.T) {
	const source = `input k : Chan Int
early = Signal.count (Signal.events k)
main = switch early (const 7 @ wait k)
`
	old := prepare(t, source).start().send("1 1 1")
	same := prepare(t, source)
	same.must(same.takeOver(old))
	next := prepare(t, source+"output late : Sig Nat\nlate = map id early\n")
	next.must(next.takeOver(same.send("1")))
	if got := string(next.send("1").AppendEvents(nil, 0)); got != "1\n" || next.value() != "7" {
		t.Errorf("the output gives %q, and main is %s", got, next.value())
	}
}

// State.before writes JSON from the catalogue alone, and must agree with the engines.
func TestStoredValuesHaveTheProtocolsJSON(t *testing.T) {
	r := prepare(t, `input k : Chan Int
data Shape = dot | line Int Float | box { side : Nat, mark : Char }
data Colour = red | green
data Point = point { x : Int, unit : 1 }
main = const
  ( [dot, line 1 (0.0 / 0.0), box { side = 2, mark = '"' }], point { x = -1, unit = () }, [true, false]
  , [just (just 1), just nothing, nothing], just (), just "é\n", just (const (just 1))
  , Map.fromList [(green, 1), (red, 2)], Map.fromList [(1.5, ()), (1.0 / 0.0, ())], Map.fromList [((1, "a"), [2])]
  , Map.fromList [(true, 'x')], Set.fromList [3, 1, 2], k, not, wait k )
`).start()
	summary, err := r.Catalogue().Inspect(r.save())
	r.must(err)
	if got := string(summary.Values[0].JSON); got != r.value() {
		t.Errorf("got  %s\nwant %s", got, r.value())
	}
}
