package typecheck_test

import (
	"flag"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/typed"
)

var attempts = flag.Int("attempts", 1000, "how many randomly recursive programs to try")

// A tangler writes well-typed programs that recurse without any care for termination. It has few names, so that they
// shadow each other all the time.
type tangler struct{ *rand.Rand }

// forms are expressions of type Nat. E is any such expression, A is a likely argument, X is a variable and F a function.
var forms = []string{
	"X", "X", "X", "1", "(F A A)", "(F A A)", "(F A A)", "(h A)", "(h A)", "v",
	"((E + E) % 3)",
	"(case X of { zero -> E; suc X -> E })",
	"(case A of { zero -> X; suc X -> E })",
	"(case (X, A) of { (suc x, suc y) -> E; (X, _) -> X })",
	"(let X = A in E)",
	"(let (x, y) = (A, A) in E)",
	"(let h X = E in E)",
	"(let { h zero = E; h (suc X) = E } in E)",
	"(let h = \\X -> E in E)",
	"(let h = F A in E)",
	"((\\X -> E) A)",
	"(rec X of { zero -> 2; suc (x, y) -> E })",
	"(let unused = delay E in E)",
	"(head (E :: ((\\X -> const E) |> never)))",
	"(case const A of { zero :: _ -> X; X :: _ -> E })",
	"(List.sum (List.map (F A) [A, A]) % 3)",
	"(List.foldl (\\x y -> E) A (List.reverse ([A] ++ [A])))",
	"(head (map (\\X -> E) (const A)))",
	"(case List.first [A, A] of { just X -> E; nothing -> 0 })",
	"(P (\\X -> E) A)",
	"(P (F A) A)",
	"(P h A)",
	"(r (pair A A))",
}

// arguments are expressions of type Nat that may or may not be smaller than a variable.
var arguments = []string{
	"X", "X", "X", "X", "X", "X", "X", "X", "X", "X", "(suc X)", "(suc X)", "2", "2",
	"(if x < y then X else X)", "(if x < y then X else suc X)", "(fst (X, suc X))", "(snd (X, suc X))",
	"(pair X (suc X)).a", "{ (pair X X) | a = suc X }.a", "(down X)", "(up X)", "(Maybe.withDefault X (just (suc X)))",
}

// callers each take a function and a number. Some call the function with it, some with more, and some not in this step.
const callers = `data Pair = pair { a : Nat, b : Nat }
down n = case n of { zero -> n; suc m -> m }
up n = case n of { zero -> n; suc m -> m + 2 }
call g x = g x
bump g x = g (x + 1)
twice g x = g (g x)
defer g x = head (0 :: ((\_ -> const (g x)) |> never))
relay g x = defer (\y -> g y) x
sneak g x = let go y = g y in defer go x + go x
`

const leafForms = 10

var holePattern = regexp.MustCompile(`[EAXFP]`)

func (g tangler) fill(form string, depth int) string {
	pick := func(choices ...string) string { return choices[g.IntN(len(choices))] }
	return holePattern.ReplaceAllStringFunc(form, func(hole string) string {
		switch {
		case hole == "X":
			return pick("x", "y")
		case hole == "F":
			return pick("f", "f", "g")
		case hole == "A":
			return g.fill(pick(arguments...), 0)
		case hole == "P":
			return pick("call", "bump", "twice", "defer", "relay", "sneak")
		case depth == 0:
			return g.fill(pick(forms[:leafForms]...), 0)
		}
		return g.fill(pick(forms...), depth-1)
	})
}

// TestAcceptedProgramsFinish runs every program that the checker lets through.
func TestAcceptedProgramsFinish(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	g := tangler{rand.New(rand.NewPCG(7, 8))}
	const frame = `f : Nat -> Nat -> Nat
f (suc x) (suc y) = E
  where
    h zero = X
    h (suc X) = E
f x y = x
g : Nat -> Nat -> Nat
g x (suc y) = E
g x y = y
r p = case (p.a, p.b) of
  (suc x, suc y) -> if x < y then r { p | a = x, b = A } else r { p | b = y }
  (x, y) -> x
h : Nat -> Nat
h x = x
v : Nat
v = 2
main = [f 1 1, f 1 3, f 3 1, f 2 2, f 3 3, g 1 1, g 1 3, g 3 1, g 3 3, r (pair 3 3), r (pair 2 3)]
`
	recursive := 0
	for range *attempts {
		src := g.fill(frame, 2)
		result := loadSource(src + callers)
		if result.Program == nil {
			if !slices.ContainsFunc(result.Diagnostics, func(d diag.Diagnostic) bool { return strings.Contains(d.Message, "itself") }) {
				t.Fatalf("refused for another cause than recursion:\n%s\n%s", src, diag.Text(result.Diagnostics))
			}
			continue
		}
		if strings.Contains(src, "(f ") {
			recursive++
		}
		mustFinish(t, src, result.Program)
	}
	t.Logf("%d accepted programs call f", recursive)
	if recursive < *attempts/10 {
		t.Errorf("only %d of %d programs are accepted and call f", recursive, *attempts)
	}
}

func mustFinish(t *testing.T, src string, p *typed.Program) {
	t.Helper()
	machine, err := interp.New(p, interp.Options{MaxWork: 5_000_000})
	if err == nil {
		_, err = machine.Start()
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, src)
	}
}

// treeForms are, by their hole, expressions for a tree, for a list of trees, and for a number that calls f. The first
// four of each have no further holes of their own kind.
var treeForms = map[string][]string{
	"T": {
		"kid", "kid", "kid", "t", "(node L)", "(mark 1 T)", "(if n == 0 then T else T)", "(fst (T, T))", "(inner T)", "(wrap T)",
		"(Maybe.withDefault T (List.first L))", "(List.foldl (\\a b -> T) T L)", "(List.foldl (\\a b -> node [a, b]) T L)", "(head (const T))",
	},
	"L": {
		"kids", "kids", "kids", "more", "[T]", "(cons T L)", "(L ++ L)", "(List.reverse L)", "(children T)", "(List.map (\\kid -> T) L)",
		"(List.map wrap L)", "(List.map inner L)", "(List.concatMap children L)", "(List.map snd (List.zip L L))",
	},
	"N": {
		"(f T)", "(List.sum (List.map f L))", "(List.foldl (\\n kid -> f T) 0 L)", "(case L of { cons kid more -> f T; nil -> 0 })",
		"(List.sum (List.zipWith (\\t kid -> N) L L))", "(let t = T in N)", "(case T of { node kids -> N; mark n kid -> N })",
	},
}

var treeHole = regexp.MustCompile(`\b[TLN]\b`)

func (g tangler) fillTree(form string, depth int) string {
	return treeHole.ReplaceAllStringFunc(form, func(hole string) string {
		forms := treeForms[hole]
		if depth <= 0 {
			forms = forms[:4]
		}
		return g.fillTree(forms[g.IntN(len(forms))], depth-1-g.IntN(2))
	})
}

// TestAcceptedWalksOfTreesFinish does for fields, containers and callbacks what TestAcceptedProgramsFinish does for numbers.
func TestAcceptedWalksOfTreesFinish(t *testing.T) {
	g := tangler{rand.New(rand.NewPCG(9, 10))}
	const frame = `data Tree = node (List Tree) | mark Int Tree
inner t = case t of { mark _ u -> u; node _ -> t }
wrap t = mark 0 t
children t = case t of { node kids -> kids; mark _ u -> [u] }
f : Tree -> Int
f t = let n = 0 in case t of
  mark _ u -> f u
  node kids -> case kids of
    nil -> 0
    cons kid more -> N
leaf = node []
main = List.map f [node [leaf], node [leaf, leaf], node [mark 1 (node [leaf, leaf]), node [leaf]]]
`
	accepted, runs := 0, *attempts/4
	for range runs {
		src := g.fillTree(frame, 4)
		result := loadSource(src)
		if result.Program != nil {
			accepted++
			mustFinish(t, src, result.Program)
		} else if said := diag.Text(result.Diagnostics); !strings.Contains(said, "itself") {
			t.Fatalf("refused for another cause than recursion:\n%s\n%s", src, said)
		}
	}
	t.Logf("%d of %d are accepted", accepted, runs)
	if accepted < runs/10 || accepted > runs*9/10 {
		t.Errorf("%d of %d programs are accepted, so one side is hardly tested", accepted, runs)
	}
}
