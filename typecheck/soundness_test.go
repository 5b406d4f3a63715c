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
}

const leafForms = 10

var holePattern = regexp.MustCompile(`[EAXF]`)

func (g tangler) fill(form string, depth int) string {
	pick := func(choices ...string) string { return choices[g.IntN(len(choices))] }
	return holePattern.ReplaceAllStringFunc(form, func(hole string) string {
		switch {
		case hole == "X":
			return pick("x", "y")
		case hole == "F":
			return pick("f", "f", "g")
		case hole == "A":
			return g.fill(pick("X", "X", "X", "X", "(suc X)", "2"), 0)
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
h : Nat -> Nat
h x = x
v : Nat
v = 2
main = [f 1 1, f 1 3, f 3 1, f 2 2, f 3 3, g 1 1, g 1 3, g 3 1, g 3 3]
`
	recursive := 0
	for range *attempts {
		src := g.fill(frame, 2)
		result := loadSource(src)
		if result.Program == nil {
			if !slices.ContainsFunc(result.Diagnostics, func(d diag.Diagnostic) bool { return strings.Contains(d.Message, "itself") }) {
				t.Fatalf("refused for another cause than recursion:\n%s\n%s", src, diag.Text(result.Diagnostics))
			}
			continue
		}
		if strings.Contains(src, "(f ") {
			recursive++
		}
		machine, err := interp.New(result.Program, interp.Options{MaxWork: 5_000_000})
		if err == nil {
			_, err = machine.Start()
		}
		if err != nil {
			t.Fatalf("%v\n%s", err, src)
		}
	}
	t.Logf("%d accepted programs call f", recursive)
	if recursive < *attempts/10 {
		t.Errorf("only %d of %d programs are accepted and call f", recursive, *attempts)
	}
}
