package format

import (
	"flag"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"rizzo2go/front"
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/testing/proggen"
)

var (
	update   = flag.Bool("update", false, "rewrite testdata/*.want")
	programs = flag.Uint64("programs", 60, "how many generated programs to format")
)

const checkout = "../../.."

func readFile(tb testing.TB, path string) string {
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return string(data)
}

func samples(tb testing.TB) []string {
	paths, _ := filepath.Glob("testdata/*.rizzo")
	if len(paths) == 0 {
		tb.Fatal("no samples")
	}
	return paths
}

// checkProperties formats src, and checks that the tree and the comments are unchanged and that the result is a fixed
// point. If src does not parse, it checks that it is refused.
func checkProperties(t *testing.T, name, src string) (formatted string, parses bool) {
	t.Helper()
	before, errors := front.Parse(name, []byte(src))
	out, refused := Source(name, []byte(src))
	if len(errors) > 0 {
		if out != nil || len(refused) == 0 {
			t.Errorf("%s does not parse, but was formatted", name)
		}
		return "", false
	}
	if len(refused) > 0 {
		t.Fatalf("%s\nsource:\n%s\nfirst pass:\n%s", refused[0], src, render(newPrinter(before).file()))
	}
	after, errors := front.Parse(name, out)
	if len(errors) > 0 || syntax.Dump(after) != syntax.Dump(before) {
		t.Fatalf("the tree of %s changed:\n%s%s", name, out, diag.Text(errors))
	}
	if squeeze(before.Comments) != squeeze(after.Comments) {
		t.Fatalf("the comments of %s changed:\n%s", name, out)
	}
	if again, _ := Source(name, out); string(again) != string(out) {
		t.Fatalf("%s is not a fixed point:\n%s\nbecomes\n%s", name, out, again)
	}
	return string(out), true
}

func squeeze(comments []diag.Span) string {
	var words []string
	for _, c := range comments {
		words = append(words, strings.Fields(c.Text())...)
	}
	return strings.Join(words, " ")
}

func TestGolden(t *testing.T) {
	for _, path := range samples(t) {
		got, _ := checkProperties(t, path, readFile(t, path))
		wanted := strings.TrimSuffix(path, ".rizzo") + ".want"
		if *update {
			if err := os.WriteFile(wanted, []byte(got), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		if want := readFile(t, wanted); got != want || got == "" {
			t.Errorf("%s", difference(wanted, []byte(want), []byte(got)))
		}
	}
}

// sprinkle puts comments at the edges of random nodes, as far as the result still parses.
func sprinkle(src string, random *rand.Rand) string {
	for i := range 12 {
		file, _ := front.Parse("", []byte(src))
		var edges []int
		for _, d := range file.Decls {
			syntax.Inspect(d, func(n syntax.Node) bool {
				edges = append(edges, n.At().Start, n.At().End)
				return true
			})
		}
		if len(edges) == 0 {
			break
		}
		src = file.Source.Text
		at := edges[random.IntN(len(edges))]
		_, col := file.Source.Position(at)
		comment := []string{" {- %d -} ", " -- %d\n", "\n-- %d\n", "\n\n    {- %d\n -}\n\n"}[random.IntN(4)]
		if strings.HasSuffix(comment, "\n") {
			comment += strings.Repeat(" ", col-1)
		}
		longer := src[:at] + fmt.Sprintf(comment, i) + src[at:]
		if _, errors := front.Parse("", []byte(longer)); len(errors) == 0 {
			src = longer
		}
	}
	return src
}

func TestGeneratedPrograms(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	for seed := range *programs {
		for file, src := range proggen.Generate(seed).Files() {
			name := fmt.Sprintf("%s of seed %d", file, seed)
			formatted, parses := checkProperties(t, name, src)
			if !parses {
				t.Fatalf("%s does not parse", name)
			}
			checkProperties(t, name, sprinkle(formatted, rand.New(rand.NewPCG(seed, 0))))
		}
	}
}

func TestCommentsAnywhere(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	for _, path := range samples(t) {
		for seed := range *programs {
			checkProperties(t, path, sprinkle(readFile(t, path), rand.New(rand.NewPCG(seed, 0))))
		}
	}
}

// TestWholeTree takes every source file of the project, in archives too.
func TestWholeTree(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	formatted := 0
	err := filepath.WalkDir(checkout, func(path string, entry fs.DirEntry, err error) error {
		var files []txtar.File
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (entry.Name() == ".git" || entry.Name() == "node_modules"):
			return filepath.SkipDir
		case filepath.Ext(path) == ".rizzo":
			files = []txtar.File{{Name: entry.Name(), Data: []byte(readFile(t, path))}}
		case filepath.Ext(path) == ".txtar":
			files = txtar.Parse([]byte(readFile(t, path))).Files
		}
		for _, f := range files {
			if filepath.Ext(f.Name) != ".rizzo" {
				continue
			}
			if _, parses := checkProperties(t, path+": "+f.Name, string(f.Data)); parses {
				formatted++
			}
		}
		return nil
	})
	if err != nil || formatted < 20 {
		t.Errorf("formatted %d files: %v", formatted, err)
	}
}

func TestLayoutDoesNotDependOnTheAuthors(t *testing.T) {
	want, _ := checkProperties(t, "clean", "f x = g [x, 1]\n  where\n    g = h\n")
	for _, src := range []string{
		"f x=g[x,1]where g=h",
		"\uFEFFf\r\n x\r\n  =\r\n g [\r\n x\r\n , 1\r\n]\r\nwhere { g = h }\r\n\r\n",
		"  f x = g [ x , 1 ]\n\t\twhere\n\t\t\tg\t= h",
	} {
		if got, _ := checkProperties(t, "variant", src); got != want {
			t.Errorf("%q gave\n%s", src, got)
		}
	}
}

func FuzzSource(f *testing.F) {
	for _, path := range samples(f) {
		for _, part := range strings.SplitAfter(readFile(f, path), "\n") {
			f.Add(part)
		}
		f.Add(readFile(f, path))
	}
	f.Fuzz(func(t *testing.T, src string) { checkProperties(t, "a.rizzo", src) })
}

func TestLibraryAndExamplesAreFormatted(t *testing.T) {
	var diff strings.Builder
	job := Job{Diff: true, Out: &diff}
	for _, folder := range []string{"std", "examples"} {
		if err := job.Path(filepath.Join(checkout, folder)); err != nil {
			t.Error(err)
		}
	}
	if diff.Len() > 0 || len(job.Diagnostics) > 0 {
		t.Errorf("run: rizzo2go fmt -w std examples\n%s%s", &diff, diag.Text(job.Diagnostics))
	}
}
