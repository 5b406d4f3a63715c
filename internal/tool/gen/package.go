package gen

import (
	"fmt"
	"go/build"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"strings"
	"unicode"
)

// packageName gives the chosen name, or else that of go generate, of the Go files beside the output, or of its folder.
func packageName(chosen, output string) (string, error) {
	dir := filepath.Dir(output)
	if chosen == "" {
		chosen = packageOfDirective(dir)
	}
	if chosen == "" {
		chosen = packageOfFiles(output)
	}
	if chosen == "" {
		return packageOfFolder(dir), nil
	}
	if !token.IsIdentifier(chosen) || chosen == "_" {
		return "", fmt.Errorf("%q cannot be the name of a Go package", chosen)
	}
	return chosen, nil
}

// packageOfDirective gives $GOPACKAGE, unless go generate has set it for a file in another folder.
func packageOfDirective(dir string) string {
	if os.Getenv("GOFILE") != "" {
		here, err1 := os.Stat(".")
		there, err2 := os.Stat(dir)
		if err1 != nil || err2 != nil || !os.SameFile(here, there) {
			return ""
		}
	}
	return strings.TrimSuffix(os.Getenv("GOPACKAGE"), "_test")
}

// packageOfFiles asks the output itself last, since that is what must follow if the package is renamed.
func packageOfFiles(output string) string {
	dir := filepath.Dir(output)
	var fromTest string
	for _, path := range goFiles(dir) {
		if built, _ := build.Default.MatchFile(dir, filepath.Base(path)); !built || path == output {
			continue
		}
		if name := packageClause(path); strings.HasSuffix(path, "_test.go") {
			fromTest = strings.TrimSuffix(name, "_test")
		} else if name != "" {
			return name
		}
	}
	if fromTest != "" {
		return fromTest
	}
	return packageClause(output)
}

func packageClause(path string) string {
	file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.PackageClauseOnly)
	if err != nil {
		return ""
	}
	return file.Name.Name
}

func packageOfFolder(dir string) string {
	name := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, filepath.Base(dir))
	if !token.IsIdentifier(name) {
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
