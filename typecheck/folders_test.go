package typecheck_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rizzo2go/internal/diag"
	"rizzo2go/typecheck"
)

// project writes files in a new folder, and goes there. A text that starts with "-> " makes a symbolic link.
func project(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			t.Fatal(err)
		}
		if target, ok := strings.CutPrefix(text, "-> "); ok {
			if err := os.Symlink(filepath.FromSlash(target), name); err != nil {
				t.Skip(err)
			}
		} else if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

// origins gives the module of each definition called origin.
func origins(t *testing.T, path string) (modules []string) {
	t.Helper()
	result := typecheck.Load(filepath.FromSlash(path), typecheck.Config{})
	if mustAccept(t, path, result); result.Program == nil {
		t.FailNow()
	}
	for _, def := range result.Program.Defs {
		if def.Name == "origin" {
			modules = append(modules, def.Module)
		}
	}
	return modules
}

func TestOneFileIsOneModule(t *testing.T) {
	project(t, map[string]string{
		"lib/geo/Shape.rizzo": "import Near\nimport \"../Far\"\ninput k : Chan Int\ndata P = p Int\norigin = p (Near.x + Far.x)",
		"lib/geo/Near.rizzo":  "x = 1",
		"lib/Far.rizzo":       "x = 2",
		"app/Linked.rizzo":    "-> ../lib/geo/Shape.rizzo",
		"app/geo":             "-> ../lib/geo",
		"elsewhere/deep/app":  "-> ../../app",
		"app/by_folder.rizzo": "import \"geo/Shape\"\nimport \"../lib/geo/Shape\" as S\nimport Linked\nmain = [Shape.origin, S.origin, Linked.origin]",
		"app/by_file.rizzo":   "import Linked\nimport \"../lib/geo/Shape\"\nmain = [Shape.origin, Linked.origin]",
	})
	for _, path := range []string{"app/by_folder.rizzo", "app/by_file.rizzo", "elsewhere/deep/app/by_folder.rizzo"} {
		absolute, _ := filepath.Abs(path)
		if got := origins(t, path); len(got) != 1 || !slices.Equal(got, origins(t, absolute)) {
			t.Errorf("%s: origin is defined in %q", path, got)
		}
	}
}

func TestALinkedModuleSeesTheProgramsFolderFirst(t *testing.T) {
	project(t, map[string]string{
		"lib/Rules.rizzo":  "import Limits\nlimit = Limits.origin",
		"lib/Limits.rizzo": "origin = \"the library's\"",
		"app/Rules.rizzo":  "-> ../lib/Rules.rizzo",
		"app/Limits.rizzo": "origin = 5",
		"app/main.rizzo":   "import Rules\nmain = Rules.limit + 1",
	})
	origins(t, "app/main.rizzo")
}

func TestModulesOfOneNameAreToldApart(t *testing.T) {
	const module = "origin = 1"
	project(t, map[string]string{
		"app/Shape.rizzo": module, "x/a/Shape.rizzo": module, "y/a/Shape.rizzo": module, "x/b/Shape.rizzo": module,
		"x/Alone.rizzo": module, "x/Gui.rizzo": module,
		"app/main.rizzo": `import Shape
import "../x/a/Shape" as S1
import "../y/a/Shape" as S2
import "../x/b/Shape" as S3
import "../x/Alone"
import "../x/Gui"`,
	})
	want := []string{"Shape", "x/a/Shape", "y/a/Shape", "b/Shape", "Alone", "x/Gui"}
	if got := origins(t, "app/main.rizzo"); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestCaseCountsInPaths(t *testing.T) {
	project(t, map[string]string{"shared/Shape.rizzo": "x = 1", "folder.rizzo": `import "Shared/Shape"`, "file.rizzo": `import "shared/SHAPE"`})
	for _, path := range []string{"folder.rizzo", "file.rizzo"} {
		// This reader ignores case, as some file systems do.
		result := typecheck.Load(path, typecheck.Config{ReadFile: func(name string) ([]byte, error) {
			if name != path {
				name = "shared/Shape.rizzo"
			}
			return os.ReadFile(name)
		}})
		if said := diag.Text(result.Diagnostics); result.Program != nil || !strings.Contains(said, "upper and lower case") {
			t.Errorf("%s: got %q", path, said)
		}
	}
}

func TestFilesAreListedDespiteErrors(t *testing.T) {
	project(t, map[string]string{"app/main.rizzo": "import \"../lib/A\"\nimport Time\nmain = (", "lib/A.rizzo": "import Gone\nimport Gone"})
	for path, want := range map[string]string{
		"app/main.rizzo": "app/main.rizzo lib/A.rizzo lib/Gone.rizzo app/Time.rizzo",
		"absent.rizzo":   "absent.rizzo",
	} {
		files := typecheck.Load(filepath.FromSlash(path), typecheck.Config{}).Files
		if got := filepath.ToSlash(strings.Join(files, " ")); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
