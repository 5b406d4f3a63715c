package measure

import (
	"bytes"
	"crypto/rand"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"rizzo2go/bench/internal/generate"
)

// CompileTime compares "rizzo2go gen" on a large program with "go build" on its output.
type CompileTime struct {
	RizzoLines, GoLines int
	GoBytes             int
	Samples             int
	Gen, Build          time.Duration
}

func (l *Lab) largeProgram() string { return filepath.Join(l.root, "testdata", "bench", "depot.rizzo") }

// CompileTime runs both commands in turns. The output is a package that is compiled and not linked, and everything that
// it imports is already in Go's cache, since Open has built the worker.
func (l *Lab) CompileTime() (*CompileTime, error) {
	compiler, err := l.build("cmd/rizzo2go")
	if err != nil {
		return nil, err
	}
	source := l.largeProgram()
	text, err := os.ReadFile(source)
	if err != nil {
		return nil, err
	}
	// The go command leaves a folder with this prefix out of ./..., should a run be interrupted.
	dir, err := os.MkdirTemp(generate.Dir(l.root), "_depot")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)

	var (
		gens, builds []time.Duration
		code         []byte
	)
	target := filepath.Join(dir, "depot_rizzo.go")
	for range l.effort.Builds {
		gen, err := timed(exec.Command(compiler, "gen", "--package", "depot", "--runtime", "import", "-o", target, source))
		if err != nil {
			return nil, err
		}
		if code, err = os.ReadFile(target); err != nil {
			return nil, err
		}
		// A new comment keeps this one package out of the cache.
		if err := os.WriteFile(target, append(code, "\n// "+rand.Text()+"\n"...), 0o666); err != nil {
			return nil, err
		}
		build, err := timed(commandIn(dir, "go", "build", "."))
		if err != nil {
			return nil, err
		}
		if err := os.Remove(target); err != nil {
			return nil, err
		}
		gens, builds = append(gens, gen), append(builds, build)
	}
	newline := []byte("\n")
	return &CompileTime{bytes.Count(text, newline), bytes.Count(code, newline), len(code), len(gens), median(gens), median(builds)}, nil
}
