package test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"rizzo2go/internal/atomicfile"
	"rizzo2go/internal/property"
)

const savedExt = ".counterexample"

// savedName matches STEM.PROPERTY.counterexample and STEM.PROPERTY.N.counterexample.
var savedName = regexp.MustCompile(`^(.+)\.([^.\d/\\][^./\\]*)(\.\d+)?\` + savedExt + `$`)

// findSaved gives a program's counterexamples, by property. One whose property is gone is an error, since it would silently
// test nothing.
func findSaved(stem string, props []*property.Property) (map[string][]string, error) {
	entries, err := os.ReadDir(filepath.Dir(stem))
	saved := map[string][]string{}
	for _, entry := range entries {
		parts := savedName.FindStringSubmatch(entry.Name())
		if parts == nil || parts[1] != filepath.Base(stem) {
			continue
		}
		file, name := filepath.Join(filepath.Dir(stem), entry.Name()), parts[2]
		if !slices.ContainsFunc(props, func(p *property.Property) bool { return p.Name == name }) {
			return nil, fmt.Errorf("%s is for the property `%s`, which the program does not have; rename or remove the file", file, name)
		}
		saved[name] = append(saved[name], file)
	}
	return saved, err
}

// keep saves a counterexample if it is new and the user has asked for that, and says how things stand.
func (c *checker) keep(prop *property.Property, result property.Result, file string) string {
	switch {
	case file != "":
		return "This run is from " + file + "."
	case !c.opts.Save:
		return "`rizzo2go test --save` keeps this run as a regression test."
	}
	file = c.stem + "." + prop.Name + savedExt
	for n := 2; exists(file); n++ {
		file = fmt.Sprintf("%s.%s.%d%s", c.stem, prop.Name, n, savedExt)
	}
	if err := atomicfile.Write(file, []byte(strings.Join(append(slices.Clip(result.Lines), ""), "\n"))); err != nil {
		return "This run could not be saved: " + err.Error()
	}
	return "Saved as " + file + ", which later tests try first."
}
