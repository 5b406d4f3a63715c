package typecheck_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck"
)

const infoSource = `-- A sensor's value.
data Reading A = reading { value : A } | _absent
type Pair = Int * (Int -> Int + 1)
input k : Chan Float

-- Twice as much.
double : Num A => A -> A
double x = x + x

largest a b = if a < b then [b] else List.reverse [a]
get (reading { value }) = broken value
_hidden = 1
`

func TestInfoDespiteErrors(t *testing.T) {
	result := loadSource(infoSource)
	if result.Program != nil {
		t.Fatal("the unknown name is accepted")
	}
	root := result.Info.Root
	for _, test := range []struct{ at, want string }{
		{"Reading A", "data Reading A, main.rizzo:2:6, A sensor's value."},
		{"reading { value }", "reading : A -> Reading A, main.rizzo:2:18, "},
		{"value : A", "value : A, main.rizzo:2:28, "},
		{"Pair", "type Pair = Int * (Int -> Int + 1), main.rizzo:3:6, "},
		{"k :", "input k : Chan Float, main.rizzo:4:7, "},
		{"double :", "double : Num A => A -> A, main.rizzo:8:1, Twice as much."},
		{"x + x", "x : A, main.rizzo:8:8, "},
		{"largest", "largest : Ord A => A -> A -> List A, main.rizzo:10:1, "},
		{"List.", "import List, std/List.rizzo:1:1, "},
		{"reverse", "reverse : List A -> List A, std/List.rizzo:"},
	} {
		offset := strings.Index(infoSource, test.at)
		i := slices.IndexFunc(root.Uses, func(use names.Use) bool { return use.Span.Start == offset })
		if i < 0 {
			t.Errorf("no use at %q", test.at)
			continue
		}
		s := root.Uses[i].Symbol
		if got := fmt.Sprintf("%s, %s, %s", s.Signature(), s.Span, s.Doc); !strings.HasPrefix(got, test.want) {
			t.Errorf("at %q: got %q, want %q", test.at, got, test.want)
		}
	}

	if got, want := namesOf(root.Symbols), []string{"Reading", "Pair", "k", "double", "largest", "get"}; !slices.Equal(got, want) {
		t.Errorf("public symbols: got %v, want %v", got, want)
	}
	if visible := namesOf(root.Visible); !slices.Contains(visible, "_hidden") || !slices.Contains(visible, "mkSig") || slices.Contains(visible, "reverse") {
		t.Errorf("visible names: got %v", visible)
	}
}

func namesOf(symbols []*names.Symbol) (all []string) {
	for _, s := range symbols {
		all = append(all, s.Name)
	}
	return all
}

func TestOnlyMentionedModulesAreLoaded(t *testing.T) {
	var got []string
	for _, m := range loadSource("main = Maybe.map misspelt").Info.Modules {
		got = append(got, m.Name)
	}
	if want := []string{"Prelude", "Maybe", ""}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestDefaults(t *testing.T) {
	for src, want := range map[string]string{
		"main = (1, [], never)":                       "Int * List 1 * Later 1",
		"main = (chan, \\x -> x ++ x)":                "Chan 1 * (String -> String)",
		"c = chan\nf = wait c\nmain = 0.5 :: mkSig f": "Sig Float",
	} {
		if got := loadSource(src).Program.Main.Type.String(); got != want {
			t.Errorf("%s: got %s, want %s", src, got, want)
		}
	}
}

func TestOnlyMentionsInsideAGroupAreAfresh(t *testing.T) {
	program := loadSource("a = (delay b, c)\nb = let unused = a in 1\nc = const 0\nmain = (a, b)").Program
	bodies := map[string]typed.Expr{}
	for _, def := range program.Defs {
		bodies[def.Name] = def.Body
	}
	a, main := bodies["a"].(*typed.Tuple), bodies["main"].(*typed.Tuple)
	mentions := []typed.Expr{a.Items[0].(*typed.Delay).Body, bodies["b"].(*typed.Let).Defs[0].Body, a.Items[1], main.Items[0], main.Items[1]}
	for i, want := range []bool{true, true, false, false, false} {
		if v := mentions[i].(*typed.Var); v.Afresh != want {
			t.Errorf("%s: Afresh is %v", v.Span, v.Afresh)
		}
	}
}

func TestFilesOnDisk(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{"main.rizzo": "import Near\nmain = Near.x", "Near.rizzo": "x = 1", "bad.rizzo": "import Folder"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Mkdir(filepath.Join(dir, "Folder.rizzo"), 0o755); err != nil {
		t.Fatal(err)
	}
	mustAccept(t, "main.rizzo", typecheck.Load(filepath.Join(dir, "main.rizzo"), typecheck.Config{}))
	for _, name := range []string{"absent.rizzo", "bad.rizzo"} {
		result := typecheck.Load(filepath.Join(dir, name), typecheck.Config{})
		if text := diag.Text(result.Diagnostics); result.Program != nil || !strings.Contains(text, "cannot read") {
			t.Errorf("%s: got %q", name, text)
		}
	}
}
