package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/aymanbagabas/go-udiff"

	"rizzo2go/front"
	"rizzo2go/internal/atomicfile"
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
)

// A Job formats files as gofmt does. With none of List, Diff and Write, it prints the formatted text.
type Job struct {
	List, Diff, Write bool
	Out               io.Writer

	// Diagnostics are those of the files that do not parse, which are left as they are.
	Diagnostics []diag.Diagnostic
}

// Path formats a file, or every .rizzo file in and under a folder but for hidden ones. It goes on after an error.
func (j *Job) Path(root string) error {
	info, err := os.Stat(root)
	if err != nil {
		return err
	}
	if !info.IsDir() {
		return j.file(root)
	}
	var failures []error
	// The separator makes the walk enter a root that is a symbolic link.
	root += string(filepath.Separator)
	err = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		hidden := path != root && strings.HasPrefix(entry.Name(), ".")
		switch {
		case err != nil:
			failures = append(failures, err)
		case hidden && entry.IsDir():
			return filepath.SkipDir
		case !hidden && !entry.IsDir() && filepath.Ext(path) == syntax.Extension:
			failures = append(failures, j.file(path))
		}
		return nil
	})
	return errors.Join(append(failures, err)...)
}

func (j *Job) file(path string) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	src, err := read(f)
	if err := errors.Join(err, f.Close()); err != nil {
		return err
	}
	return j.source(path, src)
}

// Stream formats what r holds. The Job must not have Write set.
func (j *Job) Stream(name string, r io.Reader) error {
	src, err := read(r)
	if err != nil {
		return err
	}
	return j.source(name, src)
}

// read stops just past the limit, which is enough for the parser to report it.
func read(r io.Reader) ([]byte, error) { return io.ReadAll(io.LimitReader(r, front.MaxFileSize+1)) }

func (j *Job) source(name string, src []byte) error {
	out, refused := Source(name, src)
	if len(refused) > 0 {
		j.Diagnostics = append(j.Diagnostics, refused...)
		return nil
	}
	if !j.List && !j.Diff && !j.Write {
		_, err := j.Out.Write(out)
		return err
	}
	if bytes.Equal(src, out) {
		return nil
	}
	if j.Write {
		if err := atomicfile.Write(name, out); err != nil {
			return err
		}
	}
	var report string
	if j.List {
		report = name + "\n"
	}
	if j.Diff {
		report += difference(name, src, out)
	}
	_, err := io.WriteString(j.Out, report)
	return err
}

func difference(name string, src, out []byte) string {
	if bytes.IndexByte(src, 0) >= 0 {
		return fmt.Sprintf("%s would be converted to UTF-8\n", name)
	}
	return udiff.Unified(name+".orig", name, string(src), string(out))
}
