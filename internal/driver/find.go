package driver

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/agnivade/levenshtein"
)

const extension = ".rizzo"

// FindSource says why path is not a file, if it is not, and suggests a source file that the user may have meant.
func FindSource(path string) error {
	info, err := os.Stat(path)
	switch {
	case err == nil && info.IsDir():
		if names := sourcesIn(path); len(names) > 0 {
			return fmt.Errorf("%s is a folder; name a file in it, such as %s", path, filepath.Join(path, names[0]))
		}
		return fmt.Errorf("%s is a folder, not a %s file", path, extension)
	case !errors.Is(err, fs.ErrNotExist):
		return err
	}
	dir, base := filepath.Split(path)
	stem := strings.ToLower(strings.TrimSuffix(base, filepath.Ext(base)))
	best, least := "", len(stem)/3+2
	for _, name := range sourcesIn(filepath.Dir(path)) {
		if d := levenshtein.ComputeDistance(stem, strings.ToLower(strings.TrimSuffix(name, extension))); d < least {
			best, least = name, d
		}
	}
	if best != "" {
		return fmt.Errorf("there is no file %s; did you mean %s?", path, dir+best)
	}
	return fmt.Errorf("there is no file %s", path)
}

func sourcesIn(dir string) []string {
	entries, _ := os.ReadDir(dir) // a folder that cannot be read has nothing to suggest
	var names []string
	for _, e := range entries {
		if !e.IsDir() && filepath.Ext(e.Name()) == extension {
			names = append(names, e.Name())
		}
	}
	return names
}
