package difftest

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"rizzo2go/internal/optimize"
)

var bitten = flag.Int("teeth", 20, "how many programs to try each planted fault on")

// A fault is planted in the scratch copy of the runtime or of the generated code, at the first match in each file.
type fault struct {
	name    string
	files   string
	find    string
	replace string
}

var faults = []fault{
	{"heap order: a new signal goes last", "rt/order.go", `next := m\.running`, `next := &m.end`},
	{"tail copying: a signal keeps its old tail", "batch/*/program.go", `src\.Tail\.\(.*\)\.CopyTo\(m, dst\)`, ``},
	{"a trace method forgets what its value holds", "batch/*/program.go", `\) TraceParts\(.*\) \{\n\t`, "${0}return\n"},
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

// The programs are the first of those on which the other test finds no difference.
func TestPlantedFaultsAreCaught(t *testing.T) {
	var seed uint64
	samples := new(census).take(t, &seed, *bitten)
	for _, f := range faults {
		t.Run(f.name, func(t *testing.T) {
			var trials []*trial
			for _, s := range samples {
				trials = append(trials, &trial{sample: s, passes: optimize.None})
			}
			workshop{t, func(dir string) { f.plant(t, dir) }}.try(trials)()
			caught := 0
			for _, trial := range trials {
				switch trial.stage() {
				case differed:
					caught++
				case notBuilt:
					t.Errorf("seed %d: the fault must still build: %v", trial.seed, trial.failure)
				}
			}
			t.Logf("caught by %d of %d programs", caught, len(trials))
			if caught == 0 {
				t.Fail()
			}
		})
	}
}
