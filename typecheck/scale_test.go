package typecheck_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"rizzo2go/internal/diag"
)

// numbered writes the format n times, with the number as its first operand and the one before as its second.
func numbered(format string, n int) string {
	var text strings.Builder
	for i := 1; i <= n; i++ {
		fmt.Fprintf(&text, format+"%.0[1]s%.0[2]s", word(i), word(i-1))
	}
	return text.String()
}

func word(i int) string { return fmt.Sprint(i) }

// shapes are programs of about n lines or items that stress one part of the checker each.
var shapes = []struct {
	name string
	of   func(n int) string
}{
	{"lines", func(n int) string {
		return "input k : Chan Int\ns0 = 0 :: mkSig (wait k)\n" + numbered(`data T%[1]s = a%[1]s { n%[1]s : Int } | b%[1]s { n%[1]s : Int, rest : T%[1]s }
size%[1]s : T%[1]s -> Int
size%[1]s (a%[1]s n) = n
size%[1]s (b%[1]s n rest) = n + size%[1]s rest
loop%[1]s f (x :: xs) = f x :: (next |> xs)
  where next ys = loop%[1]s f ys
s%[1]s =
  let start = a%[1]s { n%[1]s = 1 }
      step x = size%[1]s (b%[1]s x start) + start.n%[1]s
  in loop%[1]s step s%[2]s
`, n/10)
	}},
	{"list", func(n int) string { return "main = [0" + numbered(", %[1]s", n) + "]" }},
	{"let", func(n int) string {
		return "f x0 = let\n" + numbered("  (x%[1]s, _) = (x%[2]s + 1, ())\n", n) + "  in x0"
	}},
	{"where", func(n int) string {
		return "f x0 = 0\n  where\n" + numbered("    x%[1]s = x%[2]s + 1\n", n)
	}},
	{"clauses", func(n int) string { return "f : Nat -> Int\n" + numbered("f %[1]s = %[2]s\n", n) + "f _ = 0" }},
	{"constructors", func(n int) string {
		return "data T = c0" + numbered(" | c%[1]s", n/2) + "\n" + numbered("f c%[1]s = c%[2]s\n", n/2) + "f c0 = c0"
	}},
	{"ring", func(n int) string {
		return fmt.Sprintf("f0 zero = 0\nf0 (suc n) = f%d n\n", n) + numbered("f%[1]s n = f%[2]s n\n", n)
	}},
	{"polymorphic ring", func(n int) string {
		return fmt.Sprintf("f0 x = x :: ((\\_ -> f%d x) |> never)\n", n) + numbered("f%[1]s x = f%[2]s x\n", n)
	}},
	{"shared fields", func(n int) string {
		return "data P = p { x : Int }\ndata Q = q { x : Int }\n" + numbered("f%[1]s r = r.x\nv%[1]s = f%[1]s (p 1)\n", n/2)
	}},
}

func BenchmarkLoad(b *testing.B) {
	for _, shape := range shapes {
		for _, n := range []int{1000, 10000} {
			src := shape.of(n)
			b.Run(fmt.Sprintf("%s/%d", shape.name, n), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					if result := loadSource(src); result.Program == nil {
						b.Fatal(diag.Text(result.Diagnostics))
					}
				}
			})
		}
	}
}

// TestAllocationIsLinear catches most quadratic work, without a clock.
func TestAllocationIsLinear(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	for _, shape := range shapes {
		allocated := func(n int) uint64 {
			var before, after runtime.MemStats
			src := shape.of(n)
			runtime.ReadMemStats(&before)
			result := loadSource(src)
			runtime.ReadMemStats(&after)
			if len(result.Diagnostics) > 0 {
				t.Fatalf("%s: %s", shape.name, diag.Text(result.Diagnostics[:1]))
			}
			return after.TotalAlloc - before.TotalAlloc
		}
		if small, large := allocated(1000), allocated(10000); large > 15*small {
			t.Errorf("%s: ten times the program takes %d bytes against %d", shape.name, large, small)
		}
	}
}

// TestLimits gives the checker programs on which the plain algorithms would not finish.
func TestLimits(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	const wide = 60
	var pairs, shuffles, tangle strings.Builder
	for i := range wide / 2 {
		fmt.Fprintf(&pairs, "f%s true%s true%s = 0\n", strings.Repeat(" _", i), strings.Repeat(" _", wide/2-1), strings.Repeat(" _", wide/2-1-i))
	}
	params := strings.Fields(numbered("x%[1]s ", 14))
	fmt.Fprintf(&shuffles, "f (suc n) %s = f n %s x1 + f n x2 x1 %s\nf zero%s = 0",
		strings.Join(params, " "), strings.Join(params[1:], " "), strings.Join(params[2:], " "), strings.Repeat(" _", len(params)))
	fmt.Fprintf(&tangle, "f%s = f %s x1 + f x2 x1 %s\nf%s = 0",
		numbered(" (suc x%[1]s)", len(params)), strings.Join(params[1:], " "), strings.Join(params[2:], " "), strings.Repeat(" _", len(params)))

	for _, test := range []struct{ name, src, want string }{
		{"doubling values", "x0 = ((), ())\n" + numbered("x%[1]s = (x%[2]s, x%[2]s)\n", 100), "too large"},
		{"doubling functions", "f0 x = (x, x)\n" + numbered("f%[1]s x = f%[2]s (f%[2]s x)\n", 100), "too large"},
		{"doubling aliases", "type T0 = Int\n" + numbered("type T%[1]s = T%[2]s * T%[2]s\n", 100), "too large"},
		{"doubling through parameters", "type T0 A = A * A\n" + numbered("type T%[1]s A = T%[2]s (T%[2]s A)\n", 100), "too large"},
		{"doubling afterwards", "f x0" + numbered(" x%[1]s", 100) + " = [true" + numbered(", x%[2]s == (x%[1]s, x%[1]s)", 100) + "]", "too large"},
		{"doubling out of sight", "g x = x\nf y = let h x0" + numbered(" x%[1]s", 100) + " = g y in 0\n  where\n    x0 = List.reverse []\n" +
			numbered("    x%[1]s = List.reverse []\n    y%[1]s = x%[2]s ++ g [(x%[1]s, x%[1]s)]\n", 100), "too large"},
		{"id applied to itself", "main = id" + strings.Repeat(" id", 100), "too large"},
		{"deep type", "x0 = ()\n" + numbered("x%[1]s = [[[[[[[[[[x%[2]s]]]]]]]]]]\n", 600), "too large"},
		{"combinations of patterns", pairs.String() + "f" + strings.Repeat(" _", wide) + " = 1", "too many combinations"},
		{"permutations of arguments", shuffles.String(), ""},
		{"shuffled arguments that shrink", tangle.String(), "too tangled"},
		{"many copies of a large type", "f0 x = (x, x)\n" + numbered("f%[1]s x = [f%[2]s x]\n", 1000) + numbered("v%[1]s = f1000\n", 5000), "too many large types"},
		{"a type variable for each member of a group", "f0 x = fst (x, delay f2000)\n" + numbered("f%[1]s x = fst (x, delay f%[2]s)\n", 2000), "too many large types"},
		{"many errors", numbered("x%[1]s = missing%[1]s\n", 5000), "At most 100 are shown"},
	} {
		t.Run(test.name, func(t *testing.T) {
			const brief = 40_000
			text := diag.Text(loadSource(test.src).Diagnostics)
			if !strings.Contains(text, test.want) || test.want == "" && text != "" || len(text) > brief {
				t.Errorf("want a short answer with %q, got %d bytes:\n%.1000s", test.want, len(text), text)
			}
		})
	}
}
