// Package rizzo2go holds the sources of the runtime, which the command builds programs with. It is here because a
// package can only embed what is beneath it, and package rt must not make every program carry its own text.
// The command is rizzo2go/cmd/rizzo2go.
package rizzo2go

import (
	"embed"
	"io/fs"
	"strings"
)

//go:embed rt
var runtime embed.FS

// Runtime gives the files of package rt and its subpackages, without tests, by paths such as "rt/wire/scan.go".
// It is for the command's own use.
func Runtime() map[string][]byte {
	files := map[string][]byte{}
	_ = fs.WalkDir(runtime, "rt", func(path string, entry fs.DirEntry, _ error) (err error) { // embedded, so it cannot fail
		switch {
		case entry.Name() == "testdata":
			return fs.SkipDir
		case !entry.IsDir() && !strings.HasSuffix(path, "_test.go"):
			files[path], err = runtime.ReadFile(path)
		}
		return err
	})
	return files
}
