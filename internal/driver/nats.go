package driver

import (
	"archive/zip"
	"bytes"
	"context"
	_ "embed"
	"fmt"
	"go/version"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/mod/modfile"

	"rizzo2go"
)

// workerDir is the folder beneath rt that is a module of its own.
const workerDir = "/cluster"

// workerArchive holds that module's sources, which go:embed cannot reach, with its go.mod and go.sum at the top.
// scripts/generate writes it, and a test fails while it is out of date.
//
//go:embed nats.zip
var workerArchive []byte

var workerSources = sync.OnceValue(func() fs.FS {
	archive, err := zip.NewReader(bytes.NewReader(workerArchive), int64(len(workerArchive)))
	if err != nil {
		panic(err)
	}
	return archive
})

func workerFile(name string) []byte {
	text, err := fs.ReadFile(workerSources(), name)
	if err != nil {
		panic(err)
	}
	return text
}

func inWorker(dir string) bool { return strings.HasPrefix(dir+"/", workerDir+"/") }

// sourcesOf gives the files that hold a folder of the runtime.
func sourcesOf(dir string) fs.FS {
	if inWorker(dir) {
		return workerSources()
	}
	return rizzo2go.Runtime
}

func (c *Command) isWorker() bool {
	return slices.ContainsFunc(runtimeImports(c.Source, c.runtime), func(i runtimeImport) bool { return inWorker(i.dir) })
}

// buildWorker builds in a workspace of our own, one of whose modules only requires what the worker imports. So a user's
// module gains those for this build, and its go.mod stays as it is.
//
// There is one set of flags whatever the purpose, since the embedded server takes a minute to compile.
func (c *Command) buildWorker(ctx context.Context, scratch, output string, env []string) error {
	needs, err := workerNeeds()
	if err != nil {
		return err
	}
	files, shown, dir, target := tree{}, map[string][]byte{}, scratch, "rizzo2go"
	work, err := c.workspace(ctx)
	if err != nil {
		return err
	}
	if c.hostDir == "" {
		files = c.files()
		files["go.mod"] = []byte(ownModule)
		work.AddNewUse(".", "")
	} else {
		shown, dir, target = tree{"main.go": c.Source}.inHost(filepath.Join(c.hostDir, overlayDir)), c.hostDir, "./"+overlayDir
		maps.Copy(shown, c.runtimeFor(c.Source))
		maps.Copy(shown, c.overlay)
	}
	work.AddNewUse("./needs", "")
	if goLine := needs.Go.Version; work.Go == nil || laterGo(goLine, work.Go.Version) {
		if err := work.AddGoStmt(goLine); err != nil {
			return err
		}
	}
	files["go.work"], files["needs/go.mod"], files["needs/go.sum"] = modfile.Format(work.Syntax), modfile.Format(needs.Syntax), workerFile("go.sum")
	overlay, err := writeOverlay(filepath.Join(scratch, "overlay"), shown)
	if err == nil {
		err = files.write(scratch)
	}
	if err != nil {
		return err
	}
	env = slices.Concat(inModule, env, []string{"GOFLAGS=-buildvcs=false", "GOWORK=" + filepath.Join(scratch, "go.work")})
	if c.hostDir == "" || os.Getenv("CGO_ENABLED") == "" {
		env = append(env, "CGO_ENABLED=0")
	}
	args := []string{overlay, "-o", output, target}
	err = goBuild(ctx, dir, append(slices.Clip(env), "GOPROXY=off"), args...)
	if err == nil || !strings.Contains(err.Error(), "GOPROXY=off") && !strings.Contains(err.Error(), "toolchain not available") {
		return tooOld(err, needs.Go.Version)
	}
	fmt.Fprintln(os.Stderr, "note: downloading the Go modules that --nats needs (nats-server, nats.go and client_golang), and compiling them; this takes a few minutes, once")
	if err := goBuild(ctx, dir, env, args...); err != nil {
		return fmt.Errorf("%w\nhint: --nats needs to download modules; 'go env GOPROXY' shows from where", err)
	}
	return nil
}

func tooOld(err error, goLine string) error {
	if err != nil && strings.Contains(err.Error(), "requires go >=") {
		return fmt.Errorf("%w\nhint: --nats needs Go %s or later", err, goLine)
	}
	return err
}

func laterGo(a, b string) bool { return version.Compare("go"+a, "go"+b) > 0 }

// workerNeeds gives the worker's go.mod as that of a module with no code.
func workerNeeds() (*modfile.File, error) {
	own, err := modfile.Parse("go.mod", workerFile("go.mod"), nil)
	if err != nil {
		return nil, err
	}
	needs, err := modfile.Parse("go.mod", []byte("module rizzo2go.needs\n\ngo "+own.Go.Version+"\n"), nil)
	for _, required := range own.Require {
		if err == nil && required.Mod.Path != "rizzo2go" {
			needs.AddNewRequire(required.Mod.Path, required.Mod.Version, false)
		}
	}
	return needs, err
}

// workspace gives the modules of the user's that the build needs, by absolute path.
func (c *Command) workspace(ctx context.Context) (*modfile.WorkFile, error) {
	work, err := modfile.ParseWork("go.work", nil, nil)
	if err != nil || c.hostDir == "" {
		return work, err
	}
	out, _ := goCommand(ctx, c.hostDir, inModule, "env", "GOWORK").Output() // the build will say what is wrong with Go
	path := strings.TrimSpace(string(out))
	if path == "" || path == "off" {
		work.AddNewUse(c.moduleDir, "")
		return work, work.AddGoStmt(moduleGo(c.moduleDir))
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	theirs, err := modfile.ParseWork(path, text, nil)
	if err != nil {
		return nil, err
	}
	absolute := func(dir string) string {
		if filepath.IsAbs(dir) {
			return dir
		}
		return filepath.Join(filepath.Dir(path), dir)
	}
	for _, use := range theirs.Use {
		work.AddNewUse(absolute(use.Path), "")
	}
	for _, r := range theirs.Replace {
		if r.New.Version == "" {
			r.New.Path = absolute(r.New.Path)
		}
		if err := work.AddReplace(r.Old.Path, r.Old.Version, r.New.Path, r.New.Version); err != nil {
			return nil, err
		}
	}
	if theirs.Go != nil {
		err = work.AddGoStmt(theirs.Go.Version)
	}
	return work, err
}

// moduleGo gives a module's go line, which that of a workspace must not be below.
func moduleGo(dir string) string {
	text, _ := os.ReadFile(filepath.Join(dir, "go.mod"))
	if file, err := modfile.ParseLax("go.mod", text, nil); err == nil && file.Go != nil {
		return file.Go.Version
	}
	return oldestGo
}
