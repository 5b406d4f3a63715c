package typecheck_test

import (
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"rizzo2go/internal/diag"
	"rizzo2go/typecheck"
)

const inputs = "input k : Chan 1\ninput reset : Chan 1\n"

// expectWarning checks that each program gets one warning with the text, or if that is empty, no diagnostic.
func expectWarning(t *testing.T, text string, programs ...string) {
	t.Helper()
	for _, src := range programs {
		result := loadSource(inputs + src)
		said := diag.Text(result.Diagnostics)
		if text == "" {
			mustAccept(t, src, result)
		} else if result.Program == nil || len(result.Diagnostics) != 1 || !strings.Contains(said, text) {
			t.Errorf("%s\nwant one warning with %q, got\n%s", src, text, said)
		}
	}
}

func TestFeedbackGetsAWarning(t *testing.T) {
	expectWarning(t, "Signal.loop",
		`n = 0 :: mkSig ((\_ -> head n + 1) |> wait k)`,
		`n = 0 :: ((\_ -> map (\m -> m + 1) n) |> wait k)`,
		`n = scan (+) 0 (1 :: ((\_ -> n) |> wait k))`,
		`n = 0 :: Signal.mapAwait (\m -> m + 1) ((\_ -> n) |> wait k)`,
		`n = 0 :: ((\_ -> case n of m :: _ -> const (m + 1)) |> wait k)`,
		`n = 0 :: ((\_ -> 1 :: mkSig ((\_ -> 2) |> tail n)) |> wait k)`,
		`n = nothing :: ((\_ -> just 1 :: mkSig (just |> watch n)) |> wait k)`,
		`n = 0 :: ((\_ -> switch n never) |> wait k)`,
		`n = 0 :: ((\_ -> Signal.reduce (+) 0 [n, const 1]) |> wait k)`,
		`n = 0 :: ((\_ -> n & scan (+) 1) |> wait k)`,
		"a = 0 :: mkSig ((\\_ -> head b) |> wait k)\nb = map (\\m -> m + 1) a",
		"f x = n\n  where n = x :: mkSig ((\\_ -> head n + 1) |> wait k)",
		"f x = a\n  where (a, b) = (x :: mkSig ((\\_ -> head b) |> wait k), const 1)",
		"n = 0 :: mkSig (next |> wait k)\nnext _ = head (self ()) + 1\nself _ = n",
		"n = 0 :: mkSig ((\\_ -> now n) |> wait k)\nnow s = head s + 1",
		"n = 0 :: mkSig (next |> wait k)\n  where next _ = head n + 1",
		"n = 0 :: ((\\_ -> through (map (\\m -> m + 1)) n) |> wait k)\nthrough f s = f s",
		`events = (\_ -> 1 :: Signal.mapAwait (\m -> m + 1) events) |> wait k`,
		`pair = (0 :: mkSig ((\_ -> head (fst pair) + 1) |> wait k), 1)`,
		"data W = w { count : Sig Int }\nit = w (0 :: mkSig ((\\_ -> head it.count + 1) |> wait k))",
		"data W = w { own : Chan 1, count : Sig Int }\nit = w chan (0 :: ((\\_ -> 1 :: mkSig ((\\_ -> 2) |> wait it.own)) |> wait k))",
		`n = fix r -> 0 :: mkSig (delay (\s _ -> head s + 1) <*> r <|> wait k)`,
		`n = fix r -> 0 :: (delay (\s _ -> map (\m -> m + 1) s) <*> r <|> wait k)`,
		`n _ = 0 :: mkSig ((\_ -> head (n ()) + 1) |> wait k)`,
		`n _ = 0 :: ((\_ -> map (\m -> m + 1) (n ())) |> wait k)`,
		`f x = x :: ((\_ -> Signal.zipWith (+) (f x) (f (x + 1))) |> wait k)`,
		`f x = x :: ((\_ -> Signal.reduce (+) 0 [f x, f x]) |> wait k)`,
		"partial n : 1 -> Sig Int\nn _ = 0 :: Signal.mapAwait (\\_ -> head (n ()) + 1) (Signal.events k)",
		`roomFrom t = t :: ((\_ -> roomFrom (t + (if head heater then 1.0 else -1.0))) |> wait k)
room = roomFrom 15.0
heater = map (\t -> t < 20.0) room`,
		`room want t = t :: ((\_ -> room want (t + (if head (heater want) then 1.0 else -1.0))) |> wait k)
heater want = map (\t -> t < want) (room want 15.0)`,
		`error = map (\t -> 20.0 - t) temp
power = Signal.zipWith (+) error (Time.integral 1000 0.0 error)
temp = 15.0 :: ((\_ -> Time.integral 1000 15.0 power) |> Time.after 1000)`,
		`error want = map (\t -> want - t) (temp want)
power want = Signal.zipWith (+) (error want) (Time.integral 1000 0.0 (error want))
temp want = 15.0 :: ((\_ -> Time.integral 1000 15.0 (power want)) |> Time.after 1000)`,
	)
}

func TestRestartsGetNoWarning(t *testing.T) {
	expectWarning(t, "",
		"channels : Sig (Chan Int)\nchannels = chan :: ((\\_ -> channels) |> wait k)",
		`total = switch (Signal.count (Signal.events k)) ((\_ -> total) |> wait reset)`,
		`total = (\_ -> total) |> wait reset & switch (Signal.count (Signal.events k))`,
		`total = Signal.switchS (const 0) ((\_ n -> if n > 3 then total else const n) |> wait reset)`,
		"total = switch (const 0) again\nagain = (\\_ -> total) |> wait reset",
		"total = until (const 0) (\\_ -> total)\nuntil s next = switch s (next |> wait reset)",
		"total = switch (const 0) (again |> select (wait k) (wait reset))\n  where\n    again (left _) = const 1\n    again _ = total",
		"red = 0 :: ((\\_ -> green) |> Time.after 10)\ngreen = switch (const 1) ((\\_ -> red) |> wait k)\nmain = map show red",
		"f x = map show a\n  where (a, b) = (x :: ((\\_ -> b) |> wait k), 1 :: ((\\_ -> a) |> wait k))",
		"n = from 0\nfrom m = m :: ((\\_ -> if m > 3 then n else from (m + 1)) |> wait k)",
		`ticks = (\_ -> 1 :: ticks) |> wait k`,
		`pulses = (\_ -> switch (Time.elapsed 10) pulses) |> wait k`,
		`n = 0 :: ((\_ -> 5 :: tail n) |> wait k)`,
		"data W = w { period : Nat, s : Sig Nat }\nit = w 5 (0 :: ((\\_ -> it.period :: ((\\_ -> it.s) |> Time.after it.period)) |> wait k))",
		`n = fix r -> 0 :: (delay (\s _ -> s) <*> r <|> wait k)`,
		`n = fix r -> switch (const 0) (delay (\s _ -> s) <*> r <|> wait k)`,
		`each = fix r -> \f (x :: xs) -> f x :: (delay (\again -> again f) <*> r <|> xs)`,
	)
}

func TestGrowthByDesignGetsNoWarning(t *testing.T) {
	expectWarning(t, "",
		`sieve xs = (\(p :: rest) -> p :: sieve (filter (\n -> n % p != 0) rest)) |> xs`,
		`node _ = let split = chan in 1 :: ((\_ -> Signal.zipWith (+) (node ()) (node ())) |> wait split)`,
		"tree zero = const 1\ntree (suc n) = 0 :: ((\\_ -> Signal.zipWith (+) (tree n) (tree n)) |> wait k)",
		"sum nil = const 0\nsum (cons s rest) = const (head s + head (sum rest))",
		"f zero = const 0\nf (suc n) = 0 :: Signal.mapAwait (\\_ -> head (f n) + 1) (Signal.events k)",
		`rows n = [] :: ((\_ -> map (cons n) (rows (n + 1))) |> wait k)`,
		`from n = n :: ((\_ -> case from (n + 1) of x :: xs -> x * 2 :: xs) |> wait k)`,
		`split p xs = 0 :: ((\(x :: rest) -> Signal.zipWith (+) (split x (filter (\y -> y < p) rest)) (split x (filter (\y -> y > p) rest))) |> xs)`,
	)
}

func TestNegationAtNat(t *testing.T) {
	expectWarning(t, "Math.toInt",
		`n = Maybe.withDefault (-1) (String.indexOf "z" "abc")`, "n = Time.after (-5)", "f xs = -(length xs)", "n = length [] == -1", "n = 0 - length [1]",
		"f : Maybe Nat -> Int\nf (just (-1)) = 0\nf _ = 1", "f xs = case length xs of { suc (-1) -> 0; _ -> 1 }",
		"none = -1\nn = length [] + none", "none = -1\nalso = [none]\nn = snoc also (length [])",
		"orNone m = case m of { just n -> n; nothing -> -1 }\nn = orNone (just (length []))", "n = let none = -1 in length [] + none",
	)
	expectWarning(t, "",
		"n = -1", "n = length [] - 1", "n = -(Math.toInt (length []))", "none = -1\nn = (none + 1.0, none)", "n = abs (length [])",
		"size x = if x < 0 then -x else x\nn = size (length [])", "f x y = (x, -y)\nn = f (length []) 1",
	)
}

func TestOpaqueMain(t *testing.T) {
	expectWarning(t, "`output",
		"main = Signal.events k", "main = wait k", "main x = x", "main = delay 1", "main = [wait k]", "main = const (wait k)",
		"main = (Signal.events k, Signal.events reset)", "data Out = out { a : Later (Sig 1) }\nmain = out (Signal.events k)",
	)
	expectWarning(t, "", "main = ()", "main = (const 1, wait k)", "events = Signal.events k", "main = const chan", "main = const [1]")
}

func TestShippedProgramsHaveNoWarnings(t *testing.T) {
	for _, root := range []string{"../examples", "../testdata/bench"} {
		err := filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
			if filepath.Ext(path) == ".rizzo" {
				mustAccept(t, path, typecheck.Load(path, typecheck.Config{}))
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}
