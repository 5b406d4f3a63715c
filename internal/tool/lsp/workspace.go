package lsp

import (
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"go.lsp.dev/uri"

	"rizzo2go/front"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/realpath"
	"rizzo2go/typecheck"
)

// A document is a file that the editor has open, whose text counts instead of what is on disk.
type document struct {
	uri     uri.URI
	version int32
	text    string
}

type workspace struct {
	folders []string                     // that the editor has open
	open    map[string]document          // by path
	checked map[string]*typecheck.Result // by path, since the last change to any file
}

func newWorkspace() *workspace {
	return &workspace{open: map[string]document{}, checked: map[string]*typecheck.Result{}}
}

// pathOf gives a document that is not on disk, such as a new one, its URI for a path.
func pathOf(u uri.URI) string {
	if u.IsFile() {
		return filepath.Clean(u.FsPath())
	}
	return string(u)
}

func (w *workspace) uriOf(path string) uri.URI {
	if doc, ok := w.open[path]; ok {
		return doc.uri
	}
	if !filepath.IsAbs(path) {
		return uri.URI(path)
	}
	return uri.File(path)
}

// asOpened gives the path by which the editor has a file open, which a symbolic link can make another, or else path.
func (w *workspace) asOpened(path string) string {
	if _, ok := w.open[path]; ok || !filepath.IsAbs(path) {
		return path
	}
	real := realpath.Of(path)
	for _, other := range slices.Sorted(maps.Keys(w.open)) {
		if realpath.Of(other) == real {
			return other
		}
	}
	return path
}

func (w *workspace) read(path string) ([]byte, error) {
	if doc, ok := w.open[w.asOpened(path)]; ok {
		return []byte(doc.text), nil
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return io.ReadAll(io.LimitReader(f, front.MaxFileSize+1))
}

func (w *workspace) check(path string) *typecheck.Result {
	if w.checked[path] == nil {
		w.checked[path] = driver.Load(path, typecheck.Config{ReadFile: w.read})
	}
	return w.checked[path]
}

// supposing gives a copy of the workspace in which some files have other text.
func (w *workspace) supposing(texts map[string]string) *workspace {
	other := newWorkspace()
	maps.Copy(other.open, w.open)
	for path, text := range texts {
		other.open[path] = document{uri: w.uriOf(path), text: text}
	}
	return other
}
