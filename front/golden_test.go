package front

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
)

var update = flag.Bool("update", false, "rewrite the .want parts of the archives under testdata")

// sources calls f on each NAME.rizzo in the archives of a folder under testdata, with the NAME.want that follows it.
func sources(tb testing.TB, folder string, f func(source txtar.File, want *txtar.File)) map[string]*txtar.Archive {
	paths, _ := filepath.Glob(filepath.Join("testdata", folder, "*.txtar"))
	if len(paths) == 0 {
		tb.Fatalf("no archives in testdata/%s", folder)
	}
	archives := map[string]*txtar.Archive{}
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			tb.Fatal(err)
		}
		var files []txtar.File
		for i, source := range archive.Files {
			if name, ok := strings.CutSuffix(source.Name, ".rizzo"); ok {
				want := txtar.File{Name: name + ".want"}
				if i+1 < len(archive.Files) && archive.Files[i+1].Name == want.Name {
					want = archive.Files[i+1]
				}
				f(source, &want)
				files = append(files, source, want)
			}
		}
		archives[path] = &txtar.Archive{Comment: archive.Comment, Files: files}
	}
	return archives
}

func golden(t *testing.T, folder string, result func(t *testing.T, f *syntax.File, ds []diag.Diagnostic) string) {
	archives := sources(t, folder, func(source txtar.File, want *txtar.File) {
		t.Run(source.Name, func(t *testing.T) {
			f, ds := Parse(source.Name, source.Data)
			got := result(t, f, ds)
			if got != string(want.Data) && !*update {
				t.Errorf("got\n%s\nwant\n%s", got, want.Data)
			}
			want.Data = []byte(got)
		})
	})
	if !*update {
		return
	}
	for path, archive := range archives {
		if err := os.WriteFile(path, txtar.Format(archive), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

func TestTrees(t *testing.T) {
	golden(t, "trees", func(t *testing.T, f *syntax.File, ds []diag.Diagnostic) string {
		if len(ds) > 0 {
			t.Errorf("refused:\n%s", diag.Text(ds))
		}
		return syntax.Dump(f)
	})
}

func TestErrors(t *testing.T) {
	golden(t, "errors", func(t *testing.T, _ *syntax.File, ds []diag.Diagnostic) string {
		if len(ds) == 0 {
			t.Error("accepted")
		}
		return diag.Text(ds)
	})
}

func TestRecovery(t *testing.T) {
	golden(t, "recovery", func(_ *testing.T, f *syntax.File, ds []diag.Diagnostic) string {
		var b strings.Builder
		for _, d := range ds {
			b.WriteString(d.Error() + "\n")
		}
		return b.String() + syntax.Dump(f)
	})
}
