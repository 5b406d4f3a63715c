package test

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"rizzo2go/internal/driver"
	"rizzo2go/internal/ir/syntax"
)

const (
	programExt = syntax.Extension
	eventsExt  = ".events"
	wantExt    = ".want"
	argsExt    = ".args"
)

var dataExts = []string{".csv", ".tsv", ".jsonl", ".ndjson", ".json", ".log", ".txt", ".csv.gz", ".jsonl.gz", ".log.gz"}

// A Test is one run of a program. Any of its files may be missing: without events, the program only starts.
type Test struct {
	Program string // "" if no program's name fits
	stem    string // the path of its files, without the extension
	named   bool   // the user named its data file
	// properties is set for the test that stands for all of a program's properties. Its stem is the program's whole path.
	properties bool
}

func (t Test) events() string { return t.stem + eventsExt }
func (t Test) args() string   { return t.stem + argsExt }
func (t Test) want() string   { return t.stem + wantExt }

// Find gives the tests that paths name, each once. A path is a folder, which is searched with those below it, a
// program, or a file of one test. Every path must name some test.
func Find(paths []string) ([]Test, error) {
	var all []Test
	seen := map[string]bool{}
	for _, path := range paths {
		tests, err := find(filepath.Clean(driver.WithoutWildcard(path)))
		if err != nil {
			return nil, err
		}
		if len(tests) == 0 {
			return nil, fmt.Errorf("found no tests for %q; a test of NAME.rizzo is a file NAME*.events or NAME*.args beside it, or a Property in it", path)
		}
		for _, t := range tests {
			if key, _ := filepath.Abs(t.stem); !seen[key] {
				seen[key], all = true, append(all, t)
			}
		}
	}
	return all, nil
}

func find(path string) ([]Test, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, driver.FindSource(path)
	}
	if info.IsDir() {
		return testsBelow(path)
	}
	if parts := savedName.FindStringSubmatch(path); parts != nil { // it is played as part of its program's properties
		tests, err := find(parts[1] + programExt)
		return slices.DeleteFunc(tests, func(t Test) bool { return !t.properties }), err
	}
	isPath := func(program string) bool { return program == path }
	if i := slices.IndexFunc(dataExts, func(ext string) bool { return strings.HasSuffix(path, ext) }); i >= 0 {
		stem := strings.TrimSuffix(path, dataExts[i])
		tests, _, err := testsIn(filepath.Dir(path), isPath, Test{stem: stem, named: true})
		return slices.DeleteFunc(tests, func(t Test) bool { return !t.named }), err
	}
	if !slices.Contains([]string{programExt, eventsExt, wantExt, argsExt}, filepath.Ext(path)) {
		return nil, fmt.Errorf("%s is not a folder, a data file, or a %s, %s, %s or %s file", path, programExt, eventsExt, argsExt, wantExt)
	}
	tests, _, err := testsIn(filepath.Dir(path), isPath)
	return slices.DeleteFunc(tests, func(t Test) bool { return !slices.Contains([]string{t.Program, t.events(), t.want(), t.args()}, path) }), err
}

func testsBelow(dir string) ([]Test, error) {
	tests, folders, err := testsIn(dir, func(string) bool { return true })
	for _, folder := range folders {
		more, failure := testsBelow(folder)
		tests, err = append(tests, more...), errors.Join(err, failure)
	}
	return tests, err
}

// testsIn gives the tests in one folder, those that are known already too, and the folders in it that may hold more. It
// looks for properties only in the programs that are wanted.
func testsIn(dir string, wanted func(program string) bool, known ...Test) (tests []Test, folders []string, err error) {
	entries, err := os.ReadDir(dir)
	var programs []string
	files := map[string]int{}
	for _, t := range known {
		tests, files[t.stem] = append(tests, t), 1
	}
	for _, entry := range entries {
		path, ext := filepath.Join(dir, entry.Name()), filepath.Ext(entry.Name())
		stem := strings.TrimSuffix(path, ext)
		switch {
		case isIgnored(entry):
		case entry.IsDir():
			folders = append(folders, path)
		case ext == programExt:
			programs = append(programs, stem)
		case ext == eventsExt || ext == wantExt || ext == argsExt:
			if files[stem]++; files[stem] == 1 {
				tests = append(tests, Test{stem: stem})
			}
		}
	}
	slices.SortFunc(tests, func(a, b Test) int { return strings.Compare(a.stem, b.stem) })
	for i, t := range tests {
		for _, program := range programs { // log-rate.events belongs to log-rate.rizzo, even beside log.rizzo
			if strings.HasPrefix(t.stem, program) && len(program+programExt) > len(tests[i].Program) {
				tests[i].Program = program + programExt
			}
		}
	}
	for _, program := range programs {
		if program += programExt; wanted(program) && mayHaveProperties(program) {
			tests = append(tests, Test{Program: program, stem: program, properties: true})
		}
	}
	// A lone file may be some other tool's. A whole pair has lost its program, which Run reports.
	return slices.DeleteFunc(tests, func(t Test) bool { return t.Program == "" && files[t.stem] == 1 }), folders, err
}

func isIgnored(entry fs.DirEntry) bool {
	return strings.HasPrefix(entry.Name(), ".") || entry.Name() == "vendor" || entry.Name() == "node_modules"
}
