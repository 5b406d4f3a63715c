package difftest

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"rizzo2go/internal/driver"
)

// A toolchain runs Go's compiler and linker itself on the programs of a batch. The go command would cost more, and keep
// each program in its cache. It builds only what they import.
type toolchain struct {
	workshop
	dir, tools string
	language   string // the version of Go that the batch asks for
	imports    string // where each package's object file is, in the form of -importcfg
}

const harnessPath = "rizzo2go/internal/testing/difftest/harness"

// newToolchain writes the batch's module, with the harness.
func (w workshop) newToolchain(batch *driver.Batch, dir string) *toolchain {
	sources, _ := filepath.Glob("harness/*.go")
	for _, path := range sources {
		source, err := os.ReadFile(path)
		w.must(err)
		batch.AddFile(strings.TrimPrefix(harnessPath, "rizzo2go/")+"/"+filepath.Base(path), source)
	}
	list := func(args ...string) string {
		cmd, err := batch.Go(w.Context(), "list", args...)
		w.must(err)
		if w.tamper != nil {
			w.tamper(dir)
		}
		output, err := cmd.CombinedOutput()
		if err != nil {
			w.Fatalf("go list: %v\n%s", err, output)
		}
		return string(output)
	}
	imported := strings.Fields(list("-e", "-f", `{{join .Imports "\n"}}`, "./..."))
	slices.Sort(imported)
	where := append([]string{"-deps", "-export", "-f", `{{if .Export}}packagefile {{.ImportPath}}={{.Export}}{{end}}`, harnessPath}, slices.Compact(imported)...)
	language, tools, _ := strings.Cut(strings.TrimSpace(list("-f", `go{{.Module.GoVersion}} {{context.GOROOT}}`, harnessPath)), " ")
	tools = filepath.Join(tools, "pkg", "tool", runtime.GOOS+"_"+runtime.GOARCH)
	c := &toolchain{workshop: w, dir: dir, tools: tools, language: language, imports: list(where...)}
	c.write("importcfg", c.imports)
	return c
}

func (c *toolchain) write(name, text string) {
	c.must(os.WriteFile(filepath.Join(c.dir, name), []byte(text), 0o666))
}

func (c *toolchain) tool(name string, args ...string) error {
	cmd := exec.CommandContext(c.Context(), filepath.Join(c.tools, name), append([]string{"-importcfg=importcfg"}, args...)...)
	cmd.Dir, cmd.Env = c.dir, append(os.Environ(), "GOOS="+runtime.GOOS, "GOARCH="+runtime.GOARCH, "GOMAXPROCS=1")
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", name, err, output)
	}
	return nil
}

// compile makes NAME.a. Go's optimiser takes much of the time, so it is only on if asked for.
func (c *toolchain) compile(name string, optimised bool, sources ...string) error {
	args := []string{"-p", name, "-lang", c.language, "-complete", "-pack", "-dwarf=false", "-o", name + ".a"}
	if !optimised {
		args = append(args, "-N", "-l")
	}
	return c.tool("compile", append(args, sources...)...)
}

// programsPerPackage spreads the cost of starting the compiler, which is a third of that of a program.
const programsPerPackage = 12

// compileTogether makes one package of trials, and notes it in each. If Go refuses that, each is tried alone.
func (c *toolchain) compileTogether(trials []*trial) {
	pkg := fmt.Sprint(trials[0].name, "of", len(trials))
	var sources []string
	for _, t := range trials {
		source, err := os.ReadFile(filepath.Join(c.dir, "batch", t.name, "program.go"))
		if err == nil {
			err = os.WriteFile(filepath.Join(c.dir, t.name+".go"), []byte(rename(source, pkg, t.name+"_")), 0o666)
		}
		t.failure, t.pkg, sources = err, pkg, append(sources, t.name+".go")
	}
	switch err := c.compile(pkg, trials[0].goOptimised, sources...); {
	case err == nil:
	case len(trials) == 1:
		trials[0].failure = fmt.Errorf("Go refuses the generated code: %w", err)
	default:
		for alone := range slices.Chunk(trials, 1) {
			c.compileTogether(alone)
		}
	}
}

const mainSource = `package main

import (
	"os"

	"` + harnessPath + `"
	"rizzo2go/rt/jsonl"
%s)

func main() {
	os.Exit(harness.Main(map[string]func() jsonl.Program{
%s}, os.Args[1:]))
}
`

// build gives an executable with the trials that have not failed yet, and fails those that Go refuses.
func (c *toolchain) build(trials []*trial) string {
	var groups [][]*trial
	for _, optimised := range []bool{true, false} {
		alike := slices.DeleteFunc(slices.Clone(trials), func(t *trial) bool { return t.failure != nil || t.goOptimised != optimised })
		groups = slices.AppendSeq(groups, slices.Chunk(alike, programsPerPackage))
	}
	each(groups, func(_ int, group []*trial) { c.compileTogether(group) })
	var imports, table, objects strings.Builder
	for _, t := range trials {
		if t.failure == nil {
			fmt.Fprintf(&imports, "\t%s %q\n", t.name, t.pkg)
			fmt.Fprintf(&table, "\t%q: %[1]s.%[1]s_Program,\n", t.name)
			fmt.Fprintf(&objects, "packagefile %s=%[1]s.a\n", t.pkg)
		}
	}
	c.write("importcfg", c.imports+objects.String())
	c.write("main.go", fmt.Sprintf(mainSource, &imports, &table))
	c.must(c.compile("main", false, "main.go"))
	executable := filepath.Join(c.dir, "programs.exe")
	c.must(c.tool("link", "-s", "-w", "-o", executable, "main.a"))
	return executable
}
