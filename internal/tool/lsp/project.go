package lsp

import (
	"cmp"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"rizzo2go/front"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/realpath"
)

func foldersOf(params *protocol.InitializeParams) (folders []string) {
	opened, _ := params.WorkspaceFolders.Get()
	for _, folder := range opened {
		folders = append(folders, pathOf(folder.URI))
	}
	if root := params.RootURI; root != nil && folders == nil { //nolint:staticcheck // Some editors send nothing else.
		folders = append(folders, pathOf(*root))
	}
	return slices.DeleteFunc(folders, func(folder string) bool { return !filepath.IsAbs(folder) })
}

// projectOf gives the folder in which to look for the files that import a file: the outermost of the editor's folders that
// holds it, else the nearest with a go.mod or a repository, else its own.
func (w *workspace) projectOf(path string) string {
	var opened, marked string
	for dir, below := filepath.Dir(path), path; dir != below; dir, below = filepath.Dir(dir), dir {
		if slices.Contains(w.folders, dir) {
			opened = dir
		}
		if marked == "" && (exists(filepath.Join(dir, "go.mod")) || exists(filepath.Join(dir, ".git"))) {
			marked = dir
		}
	}
	return cmp.Or(opened, marked, filepath.Dir(path))
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// sourcesUnder lists the source files in and under a folder, but for those in folders that are hidden or not the project's.
func sourcesUnder(root string) (paths []string) {
	// With a separator at its end, a root that is a symbolic link is entered. What cannot be listed is left out.
	root += string(filepath.Separator)
	_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || path == root:
		case entry.IsDir() && (strings.HasPrefix(entry.Name(), ".") || entry.Name() == "node_modules" || entry.Name() == "vendor"):
			return filepath.SkipDir
		case !entry.IsDir() && filepath.Ext(path) == syntax.Extension:
			paths = append(paths, path)
		}
		return nil
	})
	return paths
}

// audience checks the files that could mention a symbol which the file at path mentions. Each comes once, however many
// links lead to it. For a name of the library, they are only the files beside that one.
func (w *workspace) audience(path string, s *names.Symbol) (modules []*names.Module) {
	paths, own := []string{path}, !builtIn(s) && !s.Module.Std
	switch {
	case s.Kind == names.LocalSymbol || s.Kind == names.TypeVarSymbol || !filepath.IsAbs(path):
	case own:
		roots := append([]string{w.projectOf(path), w.projectOf(s.Module.Path)}, w.folders...)
		slices.Sort(roots)
		for _, root := range slices.Compact(roots) {
			paths = append(paths, sourcesUnder(root)...)
		}
		paths = slices.Concat(paths, []string{s.Module.Path}, slices.Sorted(maps.Keys(w.open)))
	default:
		paths = append(paths, w.sourcesIn(filepath.Dir(path))...)
	}
	seen := map[string]bool{}
	for _, other := range paths {
		real := realpath.Of(other)
		if seen[real] || own && other != path && real != s.Module.Real && !w.hasImports(other) {
			continue
		}
		seen[real] = true
		info := w.check(w.asOpened(other)).Info
		if info.Root != nil && (!own || slices.ContainsFunc(info.Modules, func(m *names.Module) bool { return m.Real == s.Module.Real })) {
			modules = append(modules, info.Root)
		}
	}
	slices.SortFunc(modules, func(a, b *names.Module) int { return strings.Compare(a.Path, b.Path) })
	return modules
}

// hasImports is much cheaper than checking the file.
func (w *workspace) hasImports(path string) bool {
	src, _ := w.read(path) // a file that cannot be read has none
	file, _ := front.Parse(path, src)
	return slices.ContainsFunc(file.Decls, func(d syntax.Decl) bool { _, ok := d.(*syntax.Import); return ok })
}

// sourcesIn lists the source files of one folder, saved or not.
func (w *workspace) sourcesIn(dir string) (paths []string) {
	entries, _ := os.ReadDir(dir) // a new file's folder need not exist
	for _, entry := range entries {
		if !entry.IsDir() && filepath.Ext(entry.Name()) == syntax.Extension {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	for other := range w.open {
		if filepath.Dir(other) == dir {
			paths = append(paths, other)
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}
