package std_test

import (
	_ "embed"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rizzo2go/internal/tool/doc"
	"rizzo2go/internal/tool/test"
)

var long = flag.Bool("long", false, "interpret testdata/long too, which takes a minute or more")

// TestBehaviour runs the example in every doc comment, and the programs in testdata, on both engines.
func TestBehaviour(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	t.Parallel()
	dir := t.TempDir()
	files := docExamples(t)
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for engine, opts := range map[string]test.Options{"compiled": {}, "interpreted": {Interp: true}} {
		t.Run(engine, func(t *testing.T) {
			t.Parallel()
			paths := []string{dir, "testdata/models", "testdata/jobs"}
			if !opts.Interp || *long {
				paths = append(paths, "testdata/long")
			}
			tests, err := test.Find(paths)
			if err != nil {
				t.Fatal(err)
			}
			var report strings.Builder
			if passed, err := test.Run(t.Context(), tests, opts, &report); !passed {
				lines := slices.Collect(strings.Lines(report.String()))
				lines = slices.DeleteFunc(lines, func(line string) bool { return strings.HasPrefix(line, "ok ") })
				t.Errorf("error: %v\n%s", err, strings.Join(lines, ""))
			}
		})
	}
}

// docExamples gives the files of one program that holds every example, and of a test for each. A test's first event
// picks its example.
func docExamples(t *testing.T) map[string]string {
	modules, err := doc.Load()
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	var definitions, choices strings.Builder
	n := 0
	for _, module := range modules {
		for _, entry := range append(module.Entries, doc.Entry{Name: module.Name, Comment: module.Comment}) {
			for _, example := range entry.Comment.Examples() {
				n++
				if len(example.Values) != max(len(example.Events), 1) {
					t.Fatalf("an example of %s needs one result, or one value for each event", entry.FullName())
				}
				stem := fmt.Sprintf("doc-%s-%d", entry.FullName(), n)
				files[stem+".events"], files[stem+".want"] = transcript(n, example)
				fmt.Fprintf(&definitions, "\nexample%d () = %s\n", n, asTextSignal(example))
				fmt.Fprintf(&choices, "choose %d = example%d ()\n", n, n)
			}
		}
	}
	files["doc.rizzo"] = doc.TimelineContext + "input pick : Chan Int\n" + definitions.String() + "\n" + choices.String() +
		"choose _ = const \"\"\n\nmain = \"\" :: (choose |> wait pick)\n"
	return files
}

const noUpdate = "."

func asTextSignal(example doc.Example) string {
	expression := "(\n  " + strings.ReplaceAll(example.Expression, "\n", "\n  ") + ")"
	switch {
	case example.Events == nil:
		return "const (show " + expression + ")"
	case example.Values[0] == noUpdate:
		return `"." :: Signal.mapAwait show ` + expression
	}
	return "map show " + expression
}

// transcript writes an example's timeline in the protocol. An update under t=MS must happen at exactly that time.
func transcript(number int, example doc.Example) (events, want string) {
	output := func(step int, time, text string) string {
		value, _ := json.Marshal(text)
		return fmt.Sprintf(`{"step":%d,%s"value":%s}`+"\n", step, time, value)
	}
	events = fmt.Sprintf(`{"chan":"pick","value":%d}`+"\n", number)
	want = output(0, "", "") + output(1, "", example.Values[0])
	step := 1
	for i := 1; i < len(example.Events); i++ {
		name, value, hasValue := strings.Cut(example.Events[i], "=")
		time := ""
		if !hasValue {
			value = "null"
		}
		if name == "t" {
			events += `{"time":` + value + "}\n"
			time = `"time":` + value + ","
		} else {
			events += fmt.Sprintf(`{"chan":%q,"value":%s}`+"\n", name, value)
			step++
		}
		if example.Values[i] != noUpdate {
			want += output(step, time, example.Values[i])
		}
	}
	return events, want
}
