package codegen_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"rizzo2go/codegen"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/optimize"
	"rizzo2go/typecheck"
)

// The limits cover the program and its API, without line directives. Lower them as the code shrinks.
func TestGeneratedCodeStaysSmall(t *testing.T) {
	for path, most := range map[string]struct{ lines, bytes int }{
		"../testdata/bench/depot.rizzo":           {13_500, 392_000},
		"../examples/service/device/device.rizzo": {1440, 43_000},
	} {
		result := driver.Load(filepath.FromSlash(path), typecheck.Config{ReadFile: os.ReadFile})
		if result.Program == nil {
			t.Fatal(result.Diagnostics)
		}
		program, err := driver.Compile(result.Program, optimize.All)
		if err != nil {
			t.Fatal(err)
		}
		source, err := codegen.API(program, codegen.Options{Package: "p"})
		if err != nil {
			t.Fatal(err)
		}
		if lines := strings.Count(string(source), "\n"); lines > most.lines || len(source) > most.bytes {
			t.Errorf("%s gives %d lines and %d bytes, and the limits are %d and %d", path, lines, len(source), most.lines, most.bytes)
		}
	}
}

func TestTailsAreFewAndHoldOnlyWhatTheyRead(t *testing.T) {
	const inputs = "input a : Chan Float\ninput b : Chan Float\n"
	tails := regexp.MustCompile(`type (rz\w+Tail\d*) struct \{([^}]*)\}`)
	for _, c := range []struct {
		source, name string
		floats       int
	}{
		{"total = map (\\x -> x * 2.0) (scanAwait (\\sum x -> sum + x) 0.0 (mkSig (wait a)))\nmain = total", "rzTotalMapTail", 1},
		{"x = 0.0 :: mkSig (wait a)\ny = 0.0 :: mkSig (wait b)\nmain = (x, y, 0.0 :: interleave (\\p q -> p + q) (tail x) (tail y))", "rzMainInterleaveTail", 0},
	} {
		found := tails.FindAllStringSubmatch(generate(t, inputs+c.source, codegen.Options{Package: "main"}), -1)
		found = slices.DeleteFunc(found, func(tail []string) bool { return strings.Contains(tail[1], "MkSig") })
		if len(found) != 1 || found[0][1] != c.name || strings.Count(found[0][2], " float64\n") != c.floats {
			t.Errorf("%s\nshould have one tail, %s, with %d Floats, but has %q", c.source, c.name, c.floats, found)
		}
	}
}
