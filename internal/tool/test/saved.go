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

// findSaved gives the files STEM.PROPERTY.counterexample and STEM.PROPERTY.N.counterexample, by property. One whose property
// is gone is an error, since it would silently test nothing.
func findSaved(stem string, props []*property.Property) (map[string][]string, error) {
	entries, err := os.ReadDir(filepath.Dir(stem))
	form := regexp.MustCompile(`^([^.]+)(\.\d+)?\` + savedExt + `$`)
	saved := map[string][]string{}
	for _, entry := range entries {
		rest, ours := strings.CutPrefix(entry.Name(), filepath.Base(stem)+".")
		parts := form.FindStringSubmatch(rest)
		if !ours || parts == nil {
			continue
		}
		if !slices.ContainsFunc(props, func(p *property.Property) bool { return p.Name == parts[1] }) {
			return nil, fmt.Errorf("%s.%s is for the property `%s`, which the program does not have; rename or remove the file", stem, rest, parts[1])
		}
		saved[parts[1]] = append(saved[parts[1]], stem+"."+rest)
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
