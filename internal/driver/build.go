package driver

import (
	"cmp"
	"context"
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
	runtime   string // the import path of package rt
	hostDir   string // a folder of the user's module, or "" for a module of our own
	moduleDir string // the root of that module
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
	c, opts := new(Command), codegen.Options{Package: pkg, SourcePath: p.ShortNames()}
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
func (c *Command) Build(ctx context.Context, output string) error {
	return c.build(ctx, output, purpose{flags: buildFlags})
}

// A purpose holds the settings that differ between a binary to give away and one to run here.
type purpose struct{ flags, env []string }

// toRunHere leaves out -trimpath, which is part of the key of everything in Go's cache. The standard library and the
// user's packages are then not compiled a second time, but taken from their own builds, or from that of this command.
var toRunHere = purpose{untrimmedFlags, native}

// files gives the main package with the runtime beneath it.
func (c *Command) files() tree {
	files := tree{"main.go": c.Source}
	files.addRuntime(c.Source, c.runtime)
	return files
}

func (c *Command) build(ctx context.Context, output string, to purpose) error {
	output, err := filepath.Abs(output)
	if err != nil {
		return err
	}
	to.flags = append(slices.Clip(to.flags), "-o", output)
	return inTempDir(func(scratch string) error {
		if c.isWorker() {
			return c.buildWorker(ctx, scratch, output, to.env)
		}
		if c.hostDir != "" {
			return c.buildInHost(ctx, scratch, to)
		}
		return c.buildAlone(ctx, scratch, to)
	})
}

// overlayDir is the folder that the go command is shown the generated code in. It is never made.
const overlayDir = "rizzo2go_main"

// buildAlone builds a module of our own. Without -trimpath, Go's cache knows a package by its folder, so the module is
// shown in the same one every time, and the runtime is compiled once.
func (c *Command) buildAlone(ctx context.Context, scratch string, to purpose) error {
	dir := filepath.Join(scratch, overlayDir)
	if base, err := os.UserCacheDir(); err == nil && filepath.IsAbs(base) {
		dir = filepath.Join(base, overlayDir)
	}
	files := c.files()
	files["go.mod"] = []byte(ownModule)
	overlay, err := writeOverlay(scratch, files.at(dir))
	if err != nil {
		return err
	}
	// The go command cannot start in a folder that does not exist, but a workspace can lead it there.
	if err := (tree{"go.work": []byte("go " + oldestGo + "\n\nuse " + strconv.Quote(dir) + "\n")}).write(scratch); err != nil {
		return err
	}
	env := slices.Concat(isolated, to.env, []string{"GOWORK=" + filepath.Join(scratch, "go.work")})
	return runGoBuild(ctx, scratch, env, append(to.flags, overlay, "rizzo2go"))
}

// buildInHost builds as if the command were a package of the user's module, beside the Rizzo file. So it sees what the
// user's own code does: internal packages, replacements, vendored modules and the workspace.
func (c *Command) buildInHost(ctx context.Context, scratch string, to purpose) error {
	shown := tree{"main.go": c.Source}.inHost(filepath.Join(c.hostDir, overlayDir))
	maps.Copy(shown, c.runtimeFor(c.Source))
	maps.Copy(shown, c.overlay)
	err := buildShown(ctx, scratch, c.hostDir, shown, to)
	if err == nil || !strings.Contains(err.Error(), "beneath GOMODCACHE") {
		return err
	}
	// Go takes no overlay on a module that it has downloaded, so a copy is built.
	inCopy := func(path string) string {
		return filepath.Join(scratch, "module", strings.TrimPrefix(path, c.moduleDir))
	}
	if err := os.CopyFS(inCopy(c.moduleDir), os.DirFS(c.moduleDir)); err != nil {
		return err
	}
	moved := map[string][]byte{}
	for path, text := range shown {
		moved[inCopy(path)] = text
	}
	return buildShown(ctx, scratch, inCopy(c.hostDir), moved, to)
}

func buildShown(ctx context.Context, scratch, hostDir string, shown map[string][]byte, to purpose) error {
	overlay, err := writeOverlay(scratch, shown)
	if err != nil {
		return err
	}
	env, args := slices.Concat(inModule, to.env), append(to.flags, overlay, "./"+overlayDir)
	// The binary is static if it can be. An extern's package may need C, and was checked with Go's own default.
	if os.Getenv("CGO_ENABLED") == "" && runGoBuild(ctx, hostDir, append(slices.Clip(env), "CGO_ENABLED=0"), args) == nil {
		return nil
	}
	return runGoBuild(ctx, hostDir, env, args)
}

// runtimeFor gives the overlay of the runtime that a file needs in the user's module. It is at the root, so that all the
// module's programs share one compiled copy.
func (s site) runtimeFor(source []byte) map[string][]byte {
	return tree(RuntimeFiles(source, s.runtime)).inHost(filepath.Join(s.moduleDir, overlayDir, "rt"))
}
