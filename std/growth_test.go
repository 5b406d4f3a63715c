package std_test

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"rizzo2go/internal/driver"
	"rizzo2go/internal/tool/doc"
)

var (
	//go:embed testdata/growth/uses.txt
	usesTable string
	//go:embed testdata/growth/meter.go.txt
	meterSource []byte
)

// A use is a line of testdata/growth/uses.txt.
type use struct {
	kind, edit, expression string
	names                  []string
}

func loadUses(t *testing.T) (uses []use) {
	form := regexp.MustCompile(`^(flat|fills|grows)(?:=(\S+))? ([^:]+): (.+)$`)
	for line := range strings.Lines(usesTable) {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		parts := form.FindStringSubmatch(line)
		if parts == nil {
			t.Fatalf("this is not a use: %s", line)
		}
		uses = append(uses, use{kind: parts[1], edit: parts[2], names: strings.Fields(parts[3]), expression: parts[4]})
	}
	return uses
}

func TestEveryCombinatorHasAUseAndOwnsUpToGrowth(t *testing.T) {
	modules, err := doc.Load()
	if err != nil {
		t.Fatal(err)
	}
	uses, reactive := loadUses(t), regexp.MustCompile(`\b(Sig|Later)\b`)
	for _, module := range modules {
		for _, entry := range module.Entries {
			name := entry.FullName()
			own := slices.DeleteFunc(slices.Clone(uses), func(u use) bool {
				return !slices.Contains(u.names, name) || !strings.Contains(u.expression, name)
			})
			if len(own) == 0 && !entry.IsType && (module.Name == "Gui" || reactive.MatchString(entry.Declaration)) {
				t.Errorf("%s needs a line in testdata/growth/uses.txt", name)
			}
			grows := slices.ContainsFunc(own, func(u use) bool { return u.kind != "flat" })
			if grows && !strings.Contains(strings.Join(strings.Fields(strings.Join(entry.Comment, " ")), " "), "emory grows") {
				t.Errorf("the comment of %s must say when memory grows", name)
			}
		}
	}
}

// A growthRun and its costs are described in testdata/growth/meter.go.txt.
type growthRun struct {
	Use    int
	Mode   string
	Frozen bool
	Edit   string
}

type costs struct{ Signals, Timers, Visits, Heap int }

// outgrow reports whether the costs of ten times the events are beyond chance, which moves the depth of a keyed
// collection and the size of a buffer.
func (many costs) outgrow(few costs) bool {
	return many.Signals > few.Signals*3/2 || many.Timers > few.Timers || many.Visits > few.Visits*3/2+1 ||
		many.Heap > few.Heap*9/8+512
}

func TestGrowth(t *testing.T) {
	t.Parallel()
	uses := loadUses(t)
	var runs []growthRun
	for i, u := range uses {
		runs = append(runs, growthRun{i, "once", false, u.edit}, growthRun{i, "once", true, u.edit},
			growthRun{i, "recursive", false, u.edit}, growthRun{i, "abandoned", false, u.edit})
	}
	for i, result := range measure(t, uses, runs) {
		run, few, many := runs[i], result[0], result[1]
		u := uses[run.Use]
		mustGrow := run.Mode == "once" && (u.kind == "grows" || u.kind == "fills" && run.Frozen)
		if many.outgrow(few) != mustGrow {
			t.Errorf("%s %s, in %+v:\n   300 events cost %+v\n  3000 events cost %+v", u.kind, u.expression, run, few, many)
		}
		if run.Mode == "abandoned" && (many.Signals != 1 || many.Timers != 0 || many.Visits != 0) {
			t.Errorf("after a switch away from %s, more than main is left: %+v", u.expression, many)
		}
	}
}

// measure builds every use into one program, and gives the costs of each run for few events and for many.
func measure(t *testing.T, uses []use, runs []growthRun) (results [][2]costs) {
	var functions, choices strings.Builder
	for i, u := range uses {
		expression := regexp.MustCompile(`\bagain\b`).ReplaceAllString(u.expression, fmt.Sprintf("(use%d |> wait flip)", i))
		fmt.Fprintf(&functions, "\nuse%d : 1 -> Sig View\nuse%[1]d _ = let (sx, sy) = (0 :: xs, 0 :: ys) in %s\n", i, expression)
		fmt.Fprintf(&choices, "use %d = use%[1]d\n", i)
	}
	batch := driver.NewBatch(t.TempDir())
	add(t, batch, "uses", "testdata/growth/harness.rizzo", "main", functions.String()+"\n"+choices.String()+"use _ = use0\n")
	batch.AddFile("meter/main.go", meterSource)
	cmd, err := batch.Go(t.Context(), "run", "./meter")
	if err != nil {
		t.Fatal(err)
	}
	request, _ := json.Marshal(runs)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(request), os.Stderr
	out, err := cmd.Output()
	if err != nil || json.Unmarshal(out, &results) != nil || len(results) != len(runs) {
		t.Fatalf("the meter failed: %v", err)
	}
	return results
}
