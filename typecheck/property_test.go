package typecheck_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"rizzo2go/internal/diag"
)

// A testPattern is source text for a Maybe Bool or a Nat, and the values that it matches.
type testPattern struct {
	text    string
	matches []int
}

// The Maybe Bool values are nothing, just false and just true. The Nat values are 0, 1, 2, and 3 for all above.
var testPatterns = [2][]testPattern{
	{{"_", []int{0, 1, 2}}, {"nothing", []int{0}}, {"(just _)", []int{1, 2}}, {"(just false)", []int{1}}, {"(just true)", []int{2}}},
	{
		{"_", []int{0, 1, 2, 3}}, {"zero", []int{0}}, {"1", []int{1}}, {"(suc 1)", []int{2}}, {"(suc _)", []int{1, 2, 3}},
		{"(suc (suc _))", []int{2, 3}},
	},
}

// TestCoverageAgainstEnumeration compares the checker with trying every value on random clauses.
func TestCoverageAgainstEnumeration(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	complete := 0
	const runs = 1000
	for range runs {
		src := "f : Maybe Bool -> Nat -> Maybe Bool -> Int\n"
		clauses := make([][3]testPattern, 1+random.IntN(8))
		for i := range clauses {
			for column := range 3 {
				choices := testPatterns[column%2]
				clauses[i][column] = choices[random.IntN(len(choices))*min(1, random.IntN(3))]
			}
			src += fmt.Sprintf("f %s %s %s = 0\n", clauses[i][0].text, clauses[i][1].text, clauses[i][2].text)
		}

		reached, missing := make([]bool, len(clauses)), false
		for n := range 3 * 4 * 3 {
			first := slices.IndexFunc(clauses, func(c [3]testPattern) bool {
				return slices.Contains(c[0].matches, n%3) && slices.Contains(c[1].matches, n/3%4) && slices.Contains(c[2].matches, n/12)
			})
			if first < 0 {
				missing = true
			} else {
				reached[first] = true
			}
		}

		result := loadSource(src)
		gotReached := slices.Repeat([]bool{true}, len(clauses))
		for _, d := range result.Diagnostics {
			if d.Severity == diag.Warning {
				gotReached[d.Span.File.LineOf(d.Span.Start)-2] = false
			}
		}
		if (result.Program == nil) != missing || !slices.Equal(gotReached, reached) {
			t.Fatalf("%swant missing = %v and reached = %v, got\n%s", src, missing, reached, diag.Text(result.Diagnostics))
		}
		if !missing {
			complete++
		}
	}
	if complete < runs/10 || complete > runs*9/10 {
		t.Errorf("%d of %d matches are complete, so one side is hardly tested", complete, runs)
	}
}

// A testCall is a size-change graph between functions of two parameters. arcs[i][j] is 2 if argument j is smaller than
// parameter i, 1 if it is no larger, and otherwise 0.
type testCall struct {
	from, to int
	arcs     [2][2]int
}

// terminates is the size-change principle as first stated: in the closure, each idempotent loop shrinks a parameter.
func terminates(calls []testCall) bool {
	compose := func(a, b testCall) testCall {
		c := testCall{from: a.from, to: b.to}
		for n := range 8 {
			if i, j, k := n&1, n>>1&1, n>>2; a.arcs[i][j] > 0 && b.arcs[j][k] > 0 {
				c.arcs[i][k] = max(c.arcs[i][k], a.arcs[i][j], b.arcs[j][k])
			}
		}
		return c
	}
	closure := slices.Clone(calls)
	for i := 0; i < len(closure); i++ {
		for _, next := range calls {
			if c := compose(closure[i], next); closure[i].to == next.from && !slices.Contains(closure, c) {
				closure = append(closure, c)
			}
		}
	}
	return !slices.ContainsFunc(closure, func(c testCall) bool {
		return c.from == c.to && compose(c, c) == c && c.arcs[0][0] < 2 && c.arcs[1][1] < 2
	})
}

// TestDescentAgainstFullClosure compares the checker with the plain algorithm on random groups of functions.
func TestDescentAgainstFullClosure(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	arguments := []struct {
		text string
		arcs [2]int
	}{{"a", [2]int{2, 0}}, {"b", [2]int{0, 2}}, {"(suc a)", [2]int{1, 0}}, {"(suc b)", [2]int{0, 1}}, {"(a * b)", [2]int{}}}
	accepted := 0
	const runs = 1000
	for range runs {
		var (
			src   strings.Builder
			calls []testCall
		)
		functions := 1 + random.IntN(4)
		for from := range functions {
			fmt.Fprintf(&src, "f%d (suc a) (suc b) = 1", from)
			for range 1 + random.IntN(2) {
				to, x, y := random.IntN(functions), arguments[random.IntN(len(arguments))], arguments[random.IntN(len(arguments))]
				fmt.Fprintf(&src, " + f%d %s %s", to, x.text, y.text)
				calls = append(calls, testCall{from, to, [2][2]int{{x.arcs[0], y.arcs[0]}, {x.arcs[1], y.arcs[1]}}})
			}
			fmt.Fprintf(&src, "\nf%d _ _ = 0\n", from)
		}
		result, want := loadSource(src.String()), terminates(calls)
		if (result.Program != nil) != want {
			t.Fatalf("%swant accepted = %v, got\n%s", &src, want, diag.Text(result.Diagnostics))
		}
		if want {
			accepted++
		}
	}
	if accepted < runs/10 || accepted > runs*9/10 {
		t.Errorf("%d of %d groups terminate, so one side is hardly tested", accepted, runs)
	}
}
