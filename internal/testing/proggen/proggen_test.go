package proggen_test

import (
	"flag"
	"regexp"
	"slices"
	"strings"
	"testing"

	"rizzo2go/internal/testing/proggen"
)

var seeds = flag.Uint64("seeds", 200, "how many programs to check")

func TestProgramsAreAccepted(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	refused := 0
	for seed := range *seeds {
		generate := proggen.Generate
		if seed%4 == 0 {
			generate = proggen.GenerateSteady
		}
		if _, err := generate(seed).Check(); err != nil {
			t.Errorf("seed %d:\n%v", seed, err)
			if refused++; refused == 8 {
				t.FailNow()
			}
		}
	}
}

func TestSeedDecidesProgram(t *testing.T) {
	for seed := range uint64(20) {
		p := proggen.Generate(seed).String()
		if p != proggen.Generate(seed).String() || p == proggen.Generate(seed+1).String() {
			t.Fatalf("seed %d does not give one program of its own", seed)
		}
	}
}

// The programs that the differential test runs in CI must use the whole language.
func TestProgramsUseEveryFeature(t *testing.T) {
	var programs []string
	for seed := range uint64(200) {
		programs = append(programs, proggen.Generate(seed).String())
	}
	features := slices.Clone(proggen.Features)
	for _, text := range []string{
		"(rec ", "(fix ", "(case ", "where", "select", "both", "watch", "head", "tail", "chan", "never", "delay", "<*>", "<|>",
		" @ ", "switch", "data ", " | f", "import Lib", "Time.after", "Time.every", "Signal.", "List.", "String.", "show",
		"Num T", "Ord T", "let loop", "let fn", "(suc ", "9223372036854775807", "/ 0.0)", "λ", " & ", " | (", "| otherwise", "output each",
	} {
		features = append(features, proggen.Feature{Name: text, Regexp: regexp.MustCompile(regexp.QuoteMeta(text))})
	}
	for _, feature := range features {
		count := 0
		for _, p := range programs {
			if feature.MatchString(p) {
				count++
			}
		}
		if count < 4 {
			t.Errorf("only %d programs have %q", count, feature.Name)
		}
	}
}

func TestShrinkKeepsTheFailureAndLittleElse(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	fails := func(p *proggen.Program) bool { return strings.Contains(p.String(), "(case ") }
	before, after := 0, 0
	for seed := range uint64(4) {
		p := proggen.Generate(seed)
		if !fails(p) {
			continue
		}
		small := proggen.Shrink(p, 8, func(candidates []*proggen.Program) (verdicts []bool) {
			for _, c := range candidates {
				verdicts = append(verdicts, fails(c))
			}
			return verdicts
		})
		if _, err := small.Check(); err != nil || !fails(small) {
			t.Fatalf("seed %d shrank to a program that is refused (%v) or does not fail:\n%s", seed, err, small)
		}
		before, after = before+len(p.String()), after+len(small.String())
	}
	if before == 0 || after*3 > before {
		t.Errorf("%d bytes shrank to %d", before, after)
	}
}
