package codegen_test

import (
	"fmt"
	"strings"
	"testing"

	"rizzo2go/codegen"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/optimize"
	"rizzo2go/typecheck"
)

// stage is ten lines that use the stage before, and an earlier one.
const stage = `data T%[1]d = a%[1]d Int | b%[1]d String (List Int) | c%[1]d
f%[1]d : Int -> T%[1]d
f%[1]d x = if x %% 3 == 0 then a%[1]d x else if x > %[1]d then b%[1]d (show x) [x, %[1]d] else c%[1]d
g%[1]d (a%[1]d x) = x + 1
g%[1]d (b%[1]d _ xs) = List.sum (List.map (\y -> y * %[1]d) xs)
g%[1]d c%[1]d = 0
t%[1]d = scan (\acc x -> acc + g%[1]d (f%[1]d x)) 0 s%[2]d
u%[1]d = 0 :: filter (\x -> x > %[1]d) (tail t%[1]d)
s%[1]d = map (\(a, b) -> a + b + head s%[3]d) (zip t%[1]d u%[1]d)

`

// BenchmarkCompile times every pass from source text to formatted Go.
func BenchmarkCompile(b *testing.B) {
	for _, size := range []int{1000, 10_000} {
		var lines, list strings.Builder
		fmt.Fprintf(&lines, "input k : Chan Int\ns0 = 0 :: mkSig (wait k)\nmain = s%d\n", size/10)
		for i := 1; i <= size/10; i++ {
			fmt.Fprintf(&lines, stage, i, i-1, i/2)
		}
		for i := range size - 1 {
			fmt.Fprintf(&list, "%d, ", i)
		}
		b.Run(fmt.Sprint("lines/", size), func(b *testing.B) { compileOften(b, lines.String()) })
		b.Run(fmt.Sprint("list/", size), func(b *testing.B) { compileOften(b, "main = ["+list.String()+"0]") })
	}
}

func compileOften(b *testing.B, source string) {
	for b.Loop() {
		generate(b, source, codegen.Options{Package: "main"})
	}
}

func generate(t testing.TB, source string, opts codegen.Options) string {
	result := driver.Load("main.rizzo", typecheck.Config{ReadFile: func(string) ([]byte, error) { return []byte(source), nil }})
	if result.Program == nil {
		t.Fatal(result.Diagnostics)
	}
	program, err := driver.Compile(result.Program, optimize.All)
	if err != nil {
		t.Fatal(err)
	}
	text, err := codegen.Binary(program, opts)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}
