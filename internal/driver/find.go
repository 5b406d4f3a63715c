package driver

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
)

// FindSource says why path is not a file, if it is not, and suggests a source file that the user may have meant.
func FindSource(path string) error {
	info, err := os.Stat(path)
	switch {
	case path == "":
		return errors.New("the name of the file is empty")
	case err != nil && path == "-":
		return errors.New("a program cannot come from standard input; name its file")
	case err == nil && info.IsDir():
		if names := sourcesIn(path); len(names) > 0 {
			return fmt.Errorf("%s is a folder; name a file in it, such as %s", path, filepath.Join(path, names[0]))
		}
		return fmt.Errorf("%s is a folder, not a %s file", path, syntax.Extension)
	case !errors.Is(err, fs.ErrNotExist):
		return err
	}
	dir, base := filepath.Split(path)
	var stems []string
	for _, name := range sourcesIn(filepath.Dir(path)) {
		stems = append(stems, strings.TrimSuffix(name, syntax.Extension))
	}
	stem := strings.TrimSuffix(base, filepath.Ext(base))
	meant, ok := diag.Suggest(stem, stems)
	if slices.Contains(stems, stem) {
		meant, ok = stem, true
	}
	if ok && meant+syntax.Extension != base {
		return fmt.Errorf("there is no file %s; did you mean %s?", path, dir+meant+syntax.Extension)
	}
	return fmt.Errorf("there is no file %s", path)
}

// WithoutWildcard gives the folder of a path such as ./..., which Go programmers write for all that is below it.
func WithoutWildcard(path string) string {
	if dir, base := filepath.Split(path); base == "..." {
		return filepath.Clean(dir)
	}
	return path
}

func sourcesIn(dir string) []string {
	entries, _ := os.ReadDir(dir) // a folder that cannot be read has nothing to suggest
	var names []string
	for _, e := range entries {
		if !e.IsDir() && filepath.Ext(e.Name()) == syntax.Extension {
			names = append(names, e.Name())
		}
	}
	return names
}
