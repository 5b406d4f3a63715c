package typecheck_test

import (
	"flag"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/std"
	"rizzo2go/typecheck"
)

var update = flag.Bool("update", false, "rewrite the .want files in testdata/messages")

// An archive holds programs, whose names start in lower case, and the modules that they import. A program's first line
// may give options, as in "-- options: --total --main start".
type archive struct {
	*txtar.Archive
	path string
}

func archives(tb testing.TB, pattern string) []archive {
	tb.Helper()
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		tb.Fatalf("no archives match %s: %v", pattern, err)
	}
	var all []archive
	for _, path := range paths {
		parsed, err := txtar.ParseFile(path)
		if err != nil {
			tb.Fatal(err)
		}
		all = append(all, archive{parsed, path})
	}
	return all
}

func (a archive) read(name string) ([]byte, error) {
	for _, file := range a.Files {
		if file.Name == filepath.ToSlash(name) {
			return file.Data, nil
		}
	}
	return nil, fs.ErrNotExist
}

func isProgram(file txtar.File) bool {
	return strings.HasSuffix(file.Name, ".rizzo") && !syntax.IsUpper(filepath.Base(file.Name))
}

func (a archive) load(program txtar.File) *typecheck.Result {
	cfg := typecheck.Config{ReadFile: a.read}
	first, _, _ := strings.Cut(string(program.Data), "\n")
	if options, ok := strings.CutPrefix(first, "-- options:"); ok {
		words := strings.Fields(options)
		cfg.Runnable = slices.Contains(words, "--runnable")
		cfg.Total = slices.Contains(words, "--total")
		if i := slices.Index(words, "--main"); i >= 0 && i+1 < len(words) {
			cfg.Main = words[i+1]
		}
	}
	return typecheck.Load(program.Name, cfg)
}

func loadSource(src string) *typecheck.Result {
	program := txtar.File{Name: "main.rizzo", Data: []byte(src)}
	return archive{Archive: &txtar.Archive{Files: []txtar.File{program}}}.load(program)
}

func mustAccept(tb testing.TB, name string, result *typecheck.Result) {
	tb.Helper()
	if len(result.Diagnostics) > 0 {
		tb.Errorf("%s is not accepted cleanly:\n%s", name, diag.Text(result.Diagnostics))
	} else if err := validate(result.Program); err != nil {
		tb.Errorf("%s: %v", name, err)
	}
}

func TestAccept(t *testing.T) {
	for _, a := range archives(t, "testdata/accept/*.txtar") {
		for _, file := range a.Files {
			if isProgram(file) {
				mustAccept(t, a.path+"/"+file.Name, a.load(file))
			}
		}
	}
}

func TestStd(t *testing.T) {
	for _, module := range std.Modules() {
		mustAccept(t, module, typecheck.LoadStd(module))
		mustAccept(t, module+" as a file", typecheck.Load("../std/"+module+".rizzo", typecheck.Config{Total: true}))
	}
}

// TestMessages compares all that is said about each NAME.rizzo with NAME.want.
func TestMessages(t *testing.T) {
	for _, a := range archives(t, "testdata/messages/*.txtar") {
		var updated []txtar.File
		for _, file := range a.Files {
			if !strings.HasSuffix(file.Name, ".want") {
				updated = append(updated, file)
			}
			if !isProgram(file) {
				continue
			}
			result := a.load(file)
			got, wantName := diag.Text(result.Diagnostics), strings.TrimSuffix(file.Name, ".rizzo")+".want"
			updated = append(updated, txtar.File{Name: wantName, Data: []byte(got)})
			switch want, _ := a.read(wantName); {
			case got == "":
				t.Errorf("%s/%s is accepted without a word", a.path, file.Name)
			case (result.Program == nil) != diag.HasErrors(result.Diagnostics):
				t.Errorf("%s/%s: there must be a program exactly if there is no error", a.path, file.Name)
			case got != string(want) && !*update:
				t.Errorf("%s/%s: got\n%s\nwant\n%s", a.path, file.Name, got, want)
			}
		}
		if *update {
			a.Files = updated
			if err := os.WriteFile(a.path, txtar.Format(a.Archive), 0o644); err != nil {
				t.Fatal(err)
			}
		}
	}
}

// TestRefuse checks that the first error about main.rizzo is on one of the lines that the archive lists.
func TestRefuse(t *testing.T) {
	for _, a := range archives(t, "../testdata/refuse/*.txtar") {
		result := a.load(a.Files[0])
		first := slices.IndexFunc(result.Diagnostics, func(d diag.Diagnostic) bool { return d.Severity == diag.Error })
		if first < 0 || result.Program != nil {
			t.Errorf("%s is accepted", a.path)
			continue
		}
		lines, _ := a.read("lines")
		span := result.Diagnostics[first].Span
		if !slices.Contains(strings.Fields(string(lines)), strconv.Itoa(span.File.LineOf(span.Start))) {
			t.Errorf("%s: want the first error on a line of %q, got\n%s", a.path, lines, diag.Text(result.Diagnostics))
		}
	}
}
