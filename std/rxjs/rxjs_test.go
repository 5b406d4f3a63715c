package rxjs_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/interp"
	"rizzo2go/internal/optimize"
	"rizzo2go/internal/tool/verify"
	"rizzo2go/typecheck"
)

const timelines = 40

// An emission is one value of one operator.
type emission struct {
	Step, Time int
	Value      any
}

// emissions are what the pipelines for one operator emit. Exact is nil if there is only the plain one.
type emissions struct{ Plain, Exact []emission }

// timeline gives protocol lines. Every duration in the operators is 10 ms, so most gaps end at a deadline or beside one.
func timeline(seed uint64) (lines []string) {
	random, now := rand.New(rand.NewPCG(seed, 0)), 0
	gaps := []int{0, 0, 0, 1, 2, 5, 5, 9, 10, 10, 11, 20, 33}
	for range 60 {
		now += gaps[random.IntN(len(gaps))]
		event := `{"chan":"click"}`
		if roll := random.IntN(10); roll > 0 {
			event = fmt.Sprintf(`{"chan":"%c","value":%d}`, "xy"[roll/8], random.IntN(5))
		}
		lines = append(lines, fmt.Sprintf(`{"time":%d}`, now), event)
	}
	return append(lines, fmt.Sprintf(`{"time":%d}`, now+50))
}

func decodeAll[T any](t *testing.T, text []byte) (values []T) {
	for line := range bytes.Lines(text) {
		var v T
		if err := json.Unmarshal(line, &v); err != nil {
			t.Fatalf("%v: %s", err, line)
		}
		values = append(values, v)
	}
	return values
}

func runRxJS(t *testing.T) []map[string]emissions {
	if _, err := os.Stat("node_modules/rxjs"); err != nil && os.Getenv("CI") != "true" {
		t.Skip("RxJS is not installed: run npm ci in std/rxjs")
	}
	var arrays []string
	for seed := range uint64(timelines) {
		arrays = append(arrays, "["+strings.Join(timeline(seed), ",")+"]")
	}
	cmd := exec.CommandContext(t.Context(), "node", "play.js")
	cmd.Stdin, cmd.Stderr = strings.NewReader("["+strings.Join(arrays, ",")+"]"), os.Stderr
	out, err := cmd.Output()
	runs := decodeAll[map[string]emissions](t, out)
	if err != nil || len(runs) != timelines {
		t.Fatalf("node played %d timelines: %v", len(runs), err)
	}
	return runs
}

// rizzo builds operators.rizzo, and gives a function that runs it on both engines.
func rizzo(t *testing.T) func(events []string) map[string][]emission {
	result, batch := driver.Load("operators.rizzo", typecheck.Config{}), driver.NewBatch(t.TempDir())
	if result.Program == nil {
		t.Fatal(diag.Text(result.Diagnostics))
	}
	if err := batch.Add("operators", result.Program, optimize.All); err != nil {
		t.Fatal(err)
	}
	executable, err := batch.Build(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return func(events []string) map[string][]emission {
		answer, err := verify.Interpret(result.Program, interp.Options{}, events)
		if err != nil {
			t.Fatal(err)
		}
		if d, err := verify.Compare(t.Context(), answer, events, executable, "operators"); d != nil || err != nil {
			t.Fatal(d, err)
		}
		type line struct {
			emission
			Output string
		}
		outputs := map[string][]emission{}
		for _, l := range decodeAll[line](t, answer) {
			outputs[l.Output] = append(outputs[l.Output], l.emission)
		}
		return outputs
	}
}

var libraryName = regexp.MustCompile("`(?:(Signal|Time)\\.)?(\\w+)[` ]")

// differences gives the last column of the tutorial's table, for the output of each function in its second column.
func differences(t *testing.T) map[string]string {
	page, err := os.ReadFile("../../docs/tutorial.md")
	if err != nil {
		t.Fatal(err)
	}
	_, table, _ := strings.Cut(string(page), "| Rx | Rizzo |")
	found := map[string]string{}
	for row := range strings.Lines(table) {
		if cells := strings.Split(row, "|"); len(cells) == 5 {
			for _, name := range libraryName.FindAllStringSubmatch(cells[2], -1) {
				module := strings.ToLower(name[1])
				if module == "" {
					module = "prelude"
				}
				found[module+strings.ToUpper(name[2][:1])+name[2][1:]] = strings.TrimSpace(cells[3])
			}
		}
	}
	return found
}

func TestOperatorsMatchRxJS(t *testing.T) {
	runs, run, documented := runRxJS(t), rizzo(t), differences(t)
	same := func(a, b emission) bool { return reflect.DeepEqual(a, b) }
	differs, emitted, failed := map[string]bool{}, map[string]bool{}, map[string]bool{}
	for seed, pipelines := range runs {
		outputs := run(timeline(uint64(seed)))
		for name, rx := range pipelines {
			got, want := outputs[name], rx.Exact
			if want == nil {
				want = rx.Plain
			}
			if !slices.EqualFunc(got, want, same) && !failed[name] {
				failed[name] = true
				t.Errorf("%s, with seed %d:\nRizzo %v\nRxJS  %v", name, seed, got, want)
			}
			differs[name] = differs[name] || !slices.EqualFunc(got, rx.Plain, same)
			emitted[name] = emitted[name] || len(got) > 0
		}
	}
	for name, rx := range runs[0] {
		switch note, listed := documented[name]; {
		case !listed || !emitted[name]:
			t.Errorf("%s is not in the tutorial's table, or never emits", name)
		case differs[name] && note == "":
			t.Errorf("%s differs from its Rx operator, and the tutorial does not say how", name)
		case !differs[name] && rx.Exact != nil:
			t.Errorf("no timeline shows how %s differs from its Rx operator", name)
		}
	}
	for name := range documented {
		if !emitted[name] && !strings.HasPrefix(name, "prelude") {
			t.Errorf("the tutorial pairs %s with an Rx operator, but it is not checked", name)
		}
	}
}
