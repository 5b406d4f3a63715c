package driver

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"rizzo2go/codegen"
	"rizzo2go/internal/ir/core"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/optimize"
)

// An Emitter writes a program with a host around it, as codegen.Binary does.
type Emitter func(*core.Program, codegen.Options) ([]byte, error)

// A Command is the Go source of a main package, ready to build.
type Command struct {
	Source []byte
	view
}

// A site is where a package is built.
type site struct {
	runtime string // the import path of package rt
	hostDir string // a folder of the user's module, or "" for a module of our own
}

var alone = site{runtime: runtimePath}

// A view is a site as the go command is shown it.
type view struct {
	site
	overlay map[string][]byte // stands in for the user's files, by absolute path
}

// Generate compiles a program to a main package. The error is a diag.Refusal if its externs do not fit their Go functions.
func Generate(p *typed.Program, passes optimize.Passes, emit Emitter) (*Command, error) {
	return generate(p, passes, emit, "main")
}

func generate(p *typed.Program, passes optimize.Passes, emit Emitter, pkg string) (*Command, error) {
	program, err := Compile(p, passes)
	if err != nil {
		return nil, err
	}
	c, opts := new(Command), codegen.Options{Package: pkg, SourcePath: sourcePaths(p)}
	return c, Guard(func() error {
		if opts.Externs, c.view, err = bindExterns(p, program); err != nil {
			return err
		}
		opts.Runtime = c.runtime
		c.Source, err = emit(program, opts)
		return err
	})
}

// OutputPath says where the executable for a source file goes: to the file that the user chose, or under the source's
// own name in the folder that they chose, which by default is the present one.
func OutputPath(source, chosen string) (string, error) {
	if chosen != "" && !os.IsPathSeparator(chosen[len(chosen)-1]) && !isDir(chosen) {
		return chosen, nil
	}
	name := cmp.Or(strings.TrimSuffix(filepath.Base(source), syntax.Extension), "program")
	path := filepath.Join(chosen, executableName(name, cmp.Or(os.Getenv("GOOS"), runtime.GOOS)))
	if isDir(path) {
		return "", fmt.Errorf("%s is a folder; choose another name for the binary with -o", path)
	}
	return path, nil
}

func isDir(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// Build writes a static executable for the system that GOOS and GOARCH name. Like go build, it replaces an executable
// but no other file.
func (c *Command) Build(ctx context.Context, output string) error { return c.build(ctx, output, nil) }

// files gives the main package with the runtime beneath it.
func (c *Command) files() tree {
	files := tree{"main.go": c.Source}
	files.addRuntime(c.Source, c.runtime)
	return files
}

func (c *Command) build(ctx context.Context, output string, env []string) error {
	output, err := filepath.Abs(output)
	if err != nil {
		return err
	}
	return inTempDir(func(dir string) error {
		if c.hostDir != "" {
			return c.buildInHost(ctx, dir, output, env)
		}
		if err := c.files().writeModule(dir); err != nil {
			return err
		}
		return goBuild(ctx, dir, slices.Concat(isolated, env), "-o", output, ".")
	})
}

// overlayDir is the folder that the go command is shown inside the user's module. It is never made.
const overlayDir = "rizzo2go_main"

// buildInHost builds as if the command were a package of the user's module, beside the Rizzo file. So it sees what the
// user's own code does: internal packages, replacements, vendored modules and the workspace.
func (c *Command) buildInHost(ctx context.Context, scratch, output string, env []string) error {
	shown := c.files().beneath(filepath.Join(c.hostDir, overlayDir))
	maps.Copy(shown, c.overlay)
	files, replace := tree{}, map[string]string{}
	for path, text := range shown {
		name := strconv.Itoa(len(files)) + "/" + filepath.Base(path)
		files[name], replace[path] = text, filepath.Join(scratch, name)
	}
	overlay, err := json.Marshal(map[string]any{"Replace": replace})
	if err != nil {
		return err
	}
	files["overlay.json"] = overlay
	if err := files.write(scratch); err != nil {
		return err
	}
	env = slices.Concat(inModule, env)
	args := []string{"-overlay", filepath.Join(scratch, "overlay.json"), "-o", output, "./" + overlayDir}
	// The binary is static if it can be. An extern's package may need C, and was checked with Go's own default.
	if os.Getenv("CGO_ENABLED") == "" && goBuild(ctx, c.hostDir, append(slices.Clip(env), "CGO_ENABLED=0"), args...) == nil {
		return nil
	}
	return goBuild(ctx, c.hostDir, env, args...)
}

// A tree holds files by their paths, which have forward slashes.
type tree map[string][]byte

func (t tree) addRuntime(source []byte, importPath string) {
	for name, text := range RuntimeFiles(source, importPath) {
		t["rt/"+name] = text
	}
}

// beneath gives the files by absolute path, for an overlay on a folder of the user's module.
func (t tree) beneath(dir string) map[string][]byte {
	files := map[string][]byte{}
	for name, text := range t {
		if filepath.Ext(name) == ".go" {
			text = WithLanguageVersion(text)
		}
		files[filepath.Join(dir, name)] = text
	}
	return files
}

func (t tree) names() []string { return slices.Sorted(maps.Keys(t)) }

func (t tree) write(dir string) error {
	for name, text := range t {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(path, text, 0o666); err != nil {
			return err
		}
	}
	return nil
}

// writeModule adds a go.mod under which the runtime has its usual import path.
func (t tree) writeModule(dir string) error {
	t["go.mod"] = []byte("module rizzo2go\n\ngo " + oldestGo + "\n")
	return t.write(dir)
}
