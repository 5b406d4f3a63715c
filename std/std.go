package std

import (
	"embed"
	"io/fs"
	"strings"
)

const extension = ".rizzo"

//go:embed *.rizzo
var sources embed.FS

// Source gives the text of a module, such as "List". The prelude is the module "Prelude".
func Source(module string) (text string, ok bool) {
	data, err := sources.ReadFile(module + extension)
	return strings.ReplaceAll(string(data), "\r\n", "\n"), err == nil // whatever the checkout did to line ends
}

// Modules gives the name of every module, "Prelude" included, in alphabetical order.
func Modules() []string {
	names, _ := fs.Glob(sources, "*"+extension) // fails only on a malformed pattern
	for i, name := range names {
		names[i] = strings.TrimSuffix(name, extension)
	}
	return names
}
