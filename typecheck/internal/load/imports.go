package load

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/realpath"
)

// follow finds the module that an import names. For a plain name, a file comes before a standard module, unless it is the
// importing file.
func (p *Program) follow(from *File, d *syntax.Import) Target {
	name := d.Module.Text
	isStd := d.Path == "" && IsStd(name)
	if isStd && from.Std {
		return Target{File: p.Std(name)}
	}
	relative := name
	if d.Path != "" {
		relative = path.Clean(d.Path)
	}
	problem := diag.Diagnostic{Span: d.Module.Span}
	candidates := p.candidates(from, relative, d.Path == "")
	for _, file := range candidates {
		if !slices.Contains(p.Paths, file) {
			p.Paths = append(p.Paths, file)
		}
		real := realpath.Of(file)
		if isStd && real == from.Real {
			continue
		}
		if actual := speltOtherwise(file, relative); actual != "" && (isStd || d.Path != "") {
			problem.Hint = fmt.Sprintf("upper and lower case count on every system, and there is a %s", actual)
			continue
		}
		if f := p.byReal[real]; f != nil {
			return Target{File: f}
		}
		src, err := p.read(file)
		if err == nil {
			f := &File{Name: name, Path: file, Real: real, route: path.Join(path.Dir(from.route), relative)}
			p.add(f, src)
			return Target{File: f}
		}
		if !errors.Is(err, fs.ErrNotExist) {
			problem.Message = fmt.Sprintf("cannot read %s: %s", file, readFailure(err))
			return Target{Problem: problem}
		}
	}
	if isStd {
		return Target{File: p.Std(name)}
	}
	return Target{Problem: notFound(problem, d, candidates[len(candidates)-1])}
}

func notFound(problem diag.Diagnostic, d *syntax.Import, file string) diag.Diagnostic {
	name := d.Module.Text
	problem.Message = fmt.Sprintf("cannot find the module `%s`", name)
	problem.Notes = []string{fmt.Sprintf("There is no %s, and no standard module has that name.", file)}
	others := modulesIn(filepath.Dir(file))
	if d.Path == "" {
		others = append(others, stdModules()...)
	} else {
		problem.Notes = []string{fmt.Sprintf("There is no %s. The path of an import starts from the folder of its own file.", file)}
	}
	switch best, ok := diag.Suggest(name, others); {
	case problem.Hint != "":
	case d.Path != "" && IsStd(name):
		problem.Hint = fmt.Sprintf("the standard module `%s` needs no import", name)
	case ok:
		problem.Hint = fmt.Sprintf("did you mean `%s`?", best)
	}
	return problem
}

// candidates gives the files that a path from f may mean, best first. There is only one, unless a link puts f in the
// program's folder: a plain name then means a file there, if there is one, as it would in a copy of f.
func (p *Program) candidates(f *File, relative string, plain bool) []string {
	relative = filepath.FromSlash(relative) + syntax.Extension
	own := filepath.Join(filepath.Dir(f.Path), relative)
	// The user's spelling of the folder is kept for messages, unless a link makes it lead elsewhere.
	if actual := filepath.Join(filepath.Dir(f.Real), relative); realpath.Of(own) != realpath.Of(actual) {
		own = p.likeRoot(actual)
	}
	home := filepath.Dir(p.Root.Path)
	linked := f == p.Root || realpath.Of(filepath.Join(home, f.Name+syntax.Extension)) == f.Real
	if beside := filepath.Join(home, relative); plain && linked && realpath.Of(beside) != realpath.Of(own) {
		return []string{beside, own}
	}
	return []string{own}
}

// likeRoot makes a real path relative, if the root's path is.
func (p *Program) likeRoot(real string) string {
	if relative, err := filepath.Rel(realpath.Of("."), real); err == nil && !filepath.IsAbs(p.Root.Path) {
		return relative
	}
	return real
}

// HasSibling reports whether f could import a file by that plain name.
func (p *Program) HasSibling(f *File, name string) bool {
	return f.Path != "" && slices.ContainsFunc(p.candidates(f, name, true), func(file string) bool {
		_, err := p.read(file)
		return err == nil
	})
}

// speltOtherwise gives a name on disk that differs only in case from one of the last elements of file, those that relative
// wrote, if that element does not exist as well. Some file systems would open it. It gives "" if there is none.
func speltOtherwise(file, relative string) string {
	for _, element := range slices.Backward(strings.Split(relative, "/")) {
		if element == ".." {
			break
		}
		written, other := filepath.Base(file), ""
		file = filepath.Dir(file)
		entries, _ := os.ReadDir(file) // without a listing, reading the file decides
		for _, entry := range entries {
			if entry.Name() == written {
				other = ""
				break
			}
			if strings.EqualFold(entry.Name(), written) {
				other = filepath.Join(file, entry.Name())
			}
		}
		if other != "" {
			return other
		}
	}
	return ""
}

func modulesIn(dir string) (names []string) {
	entries, _ := os.ReadDir(dir) // they only serve a hint
	for _, entry := range entries {
		if name, ok := strings.CutSuffix(entry.Name(), syntax.Extension); ok && syntax.IsUpper(name) {
			names = append(names, name)
		}
	}
	return names
}
