package gen

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"rizzo2go/codegen"
	"rizzo2go/internal/atomicfile"
)

// A Plan holds the files that should be on disk.
type Plan struct {
	output string
	files  map[string][]byte // by absolute path
}

// stale lists the files that Write would make, change or remove, with the generated file last. It fails if Write would
// have to replace a file of the user's, or put two programs in one package.
func (p *Plan) stale() ([]string, error) {
	for _, path := range goFiles(filepath.Dir(p.output)) {
		if path != p.output && isOurs(path) {
			return nil, fmt.Errorf("%s holds another program, and a Go package can hold only one\n"+
				"Give each program a folder of its own, or delete that file if its source is gone", shorten(path))
		}
	}
	var stale []string
	runtimeDirs := map[string]bool{}
	for path, text := range p.files {
		if path != p.output {
			runtimeDirs[filepath.Dir(path)] = true
		}
		if old, err := os.ReadFile(path); err == nil && sameText(old, text) {
			continue
		} else if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		stale = append(stale, path)
	}
	for _, dir := range slices.Sorted(maps.Keys(runtimeDirs)) {
		for _, path := range goFiles(dir) {
			if p.files[path] == nil && isOurs(path) { // left by another version
				stale = append(stale, path)
			}
		}
	}
	slices.Sort(stale)
	if i := slices.Index(stale, p.output); i >= 0 {
		stale = append(slices.Delete(stale, i, i+1), p.output)
	}
	for _, path := range stale {
		if _, err := os.Lstat(path); err == nil && !isOurs(path) {
			return nil, fmt.Errorf("%s was not written by rizzo2go, so it is left alone; move it away first", shorten(path))
		}
	}
	return stale, nil
}

// sameText ignores the line ends that git may have changed.
func sameText(a, b []byte) bool {
	unix := func(text []byte) []byte { return bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")) }
	return bytes.Equal(unix(a), unix(b))
}

// isOurs reports whether rizzo2go wrote a file. One that the runtime embeds has no header, and belongs with its package.
func isOurs(path string) bool {
	if info, err := os.Lstat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	if filepath.Ext(path) != ".go" {
		return slices.ContainsFunc(goFiles(filepath.Dir(path)), isOurs)
	}
	text, err := os.ReadFile(path)
	return err == nil && bytes.HasPrefix(bytes.TrimPrefix(text, []byte("\uFEFF")), []byte(codegen.Header))
}

// Check fails if Write would change anything.
func (p *Plan) Check() error {
	stale, err := p.stale()
	if err != nil || len(stale) == 0 {
		return err
	}
	subject := shorten(stale[len(stale)-1]) + " is"
	if len(stale) > 1 {
		subject = fmt.Sprintf("%s and %d more are", shorten(stale[len(stale)-1]), len(stale)-1)
	}
	return fmt.Errorf("%s out of date; run go generate, or this command without --check", subject)
}

// Write brings the disk up to date.
func (p *Plan) Write() error {
	stale, err := p.stale()
	if err != nil {
		return err
	}
	for _, path := range stale {
		if text, wanted := p.files[path]; wanted {
			err = replace(path, text)
		} else {
			err = os.Remove(path)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func replace(path string, text []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return atomicfile.Write(path, text)
}

// shorten gives an absolute path relative to the working folder, for a message.
func shorten(path string) string {
	if here, err := os.Getwd(); err == nil {
		if short, err := filepath.Rel(here, path); err == nil && len(short) < len(path) {
			return short
		}
	}
	return path
}
