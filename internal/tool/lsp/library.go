package lsp

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"rizzo2go/internal/atomicfile"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/std"
)

// libraryFile gives the path of a read-only copy of a standard module, since editors can only open files. The copy is
// in a folder named std, where the checker takes it for that module, and its path changes with its text.
func libraryFile(module string) (string, error) {
	cache, ok := driver.CacheDir()
	if !ok {
		return "", errors.New("there is no cache folder to put it in; set RIZZO2GO_CACHE")
	}
	text, _ := std.Source(module)
	sum := sha256.Sum256([]byte(text))
	path := filepath.Join(cache, fmt.Sprintf("library-%x", sum[:6]), "std", module+syntax.Extension)
	if saved, err := os.ReadFile(path); err == nil && string(saved) == text {
		return path, nil
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return "", err
	}
	os.Remove(path) // it is missing or was edited; Write reports whatever else is wrong
	if err := atomicfile.Write(path, []byte(text)); err != nil {
		return "", err
	}
	return path, os.Chmod(path, 0o444)
}
