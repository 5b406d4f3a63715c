package difftest

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"rizzo2go/internal/optimize"
)

var bitten = flag.Int("teeth", 0, "try each planted fault on this many programs, even once it is caught")

// A fault is planted in the scratch copy of the runtime or of the generated code, at the first match in each file.
type fault struct {
	name    string
	files   string
	find    string
	replace string
	passes  optimize.Passes
	steady  bool // it is for the programs that store nothing to find
}

var faults = []fault{
	{name: "heap order: a new signal goes last", files: "rt/order.go", find: `next := m\.running`, replace: `next := &m.end`},
	{name: "tail copying: a signal keeps its old tail", files: "batch/*/program.go", find: `src\.Tail\.\(.*\)\.CopyTo\(m, dst\)`},
	{name: "a trace method forgets what its value holds", files: "batch/*/program.go", find: `\) TraceParts\(.*\) \{\n\t`, replace: "${0}return\n"},
	{name: "fusion: a shared tail is not split", files: "rt/split.go", find: `src\.refs == 0`, replace: "true", passes: optimize.All},
	{name: "growth: a signal that was once held is never dropped", files: "rt/collect.go", find: `n\.refs \+= int32\(d\)`, replace: "n.refs += max(int32(d), 0)", steady: true},
	{name: "growth: a dead signal stays in memory", files: "rt/collect.go", find: `unlink\(n\)`, steady: true},
}

func (f fault) plant(t *testing.T, dir string) {
	find, planted := regexp.MustCompile(f.find), false
	paths, _ := filepath.Glob(filepath.Join(dir, f.files))
	for _, path := range paths {
		source, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		at := find.FindSubmatchIndex(source)
		if at == nil {
			continue
		}
		broken := find.Expand(source[:at[0]:at[0]], []byte(f.replace), source, at)
		if err := os.WriteFile(path, append(broken, source[at[1]:]...), 0o666); err != nil {
			t.Fatal(err)
		}
		planted = true
	}
	if !planted {
		t.Fatalf("nothing in %s matches %s any more, so this fault needs rewriting", f.files, f.find)
	}
}

// The programs are those on which the other test finds no difference.
func TestPlantedFaultsAreCaught(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	for i, f := range faults {
		t.Run(f.name, func(t *testing.T) {
			w := workshop{t, func(dir string) { f.plant(t, dir) }}
			c := census{steady: f.steady}
			var seed uint64
			var caught []*trial
			for c.kept < *bitten || len(caught) == 0 && c.kept < *programs {
				caught = append(caught, w.catch(c.take(t, &seed, 20), f.passes)...)
			}
			if t.Logf("caught by %d of %d programs", len(caught), c.kept); len(caught) == 0 {
				t.FailNow()
			}
			if i > 0 { // shrinking is slow, and once shows that it works
				return
			}
			small := w.shrink(caught[0], 2+*bitten/5)
			if small.stage() != differed || len(small.program.String()) >= len(caught[0].program.String()) || len(small.events) > 10 {
				t.Fail()
			}
			t.Logf("shrunk: %v\n%s", small.failure, small.sample)
		})
	}
}

// catch gives the trials that build, but differ from the interpreter.
func (w workshop) catch(samples []*sample, passes optimize.Passes) []*trial {
	var trials []*trial
	for _, s := range samples {
		trials = append(trials, &trial{sample: s, setting: setting{passes: passes}})
	}
	w.try(trials)()
	return slices.DeleteFunc(trials, func(t *trial) bool {
		if t.stage() == notBuilt {
			w.Errorf("seed %d: the fault must still build: %v", t.seed, t.failure)
		}
		return t.stage() != differed
	})
}
