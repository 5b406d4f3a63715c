package gen

import (
	"fmt"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"rizzo2go/internal/gomod"
)

// packageName gives the chosen name, or else that of the Go files beside the output, or of its folder.
func packageName(chosen, output string) (string, error) {
	if chosen == "" && os.Getenv("GOFILE") == "" { // go generate sets both, and then the files tell more
		chosen = strings.TrimSuffix(os.Getenv("GOPACKAGE"), "_test")
	}
	beside := packageOfFiles(output)
	switch {
	case chosen == "" && beside == "":
		return packageOfFolder(filepath.Dir(output)), nil
	case chosen == "" || chosen == beside:
		return beside, nil
	case chosen != "main" && !isLibraryName(chosen):
		return "", fmt.Errorf("%q cannot be the name of a Go package", chosen)
	}
	return chosen, nil
}

// isLibraryName reports whether a package of that name can be imported. The go command skips every file of a package
// named documentation.
func isLibraryName(name string) bool {
	return token.IsIdentifier(name) && !slices.Contains([]string{"_", "main", "init", "documentation"}, name)
}

// packageOfFiles asks the files that tell most first. The output comes last, since that is what must follow if the
// package is renamed. Like a script, it is not believed if it says main, for the package would have no such function.
func packageOfFiles(output string) string {
	sources := gomod.Sources(filepath.Dir(output))
	directive := directiveFile()
	for _, tells := range []func(gomod.Source) bool{
		func(s gomod.Source) bool { return s.Path != output && s.Built && !s.IsTest() },
		func(s gomod.Source) bool { return s.Path != output && s.Built },
		func(s gomod.Source) bool { return s.Path != output && !s.Aside },
		func(s gomod.Source) bool { return s.Path == directive && isLibraryName(s.Package) },
		func(s gomod.Source) bool { return s.Path == output && isLibraryName(s.Package) },
	} {
		for _, s := range sources {
			if s.IsTest() && s.Path != output {
				s.Package = strings.TrimSuffix(s.Package, "_test")
			}
			if tells(s) && (s.Package == "main" || s.Package == "init" || isLibraryName(s.Package)) {
				return s.Package
			}
		}
	}
	return ""
}

// directiveFile gives the path of the file whose directive go generate is running, if it is.
func directiveFile() string {
	here, _ := gomod.Locate(".") // without it, the path matches no file
	return filepath.Join(here, os.Getenv("GOFILE"))
}

func packageOfFolder(dir string) string {
	name := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, filepath.Base(dir))
	if !isLibraryName(name) {
		return "rizzo" + name
	}
	return name
}

// goFiles lists the Go files of a folder, which need not exist yet.
func goFiles(dir string) (paths []string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if !entry.IsDir() && filepath.Ext(entry.Name()) == ".go" {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	return paths
}
