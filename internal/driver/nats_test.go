package driver

import (
	"archive/zip"
	"bytes"
	"flag"
	"io/fs"
	"maps"
	"os"
	"path"
	"strings"
	"testing"
)

var updateWorker = flag.Bool("update-worker", false, "rewrite nats.zip from rt/cluster")

// workerSourcesIn reads what a worker is built from, and gives each file the name that rename says.
func workerSourcesIn(t *testing.T, files fs.FS, rename func(string) string) tree {
	t.Helper()
	found := tree{}
	if err := fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.Name() == "testdata":
			return fs.SkipDir
		case entry.IsDir() || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		text, err := fs.ReadFile(files, name)
		found[rename(name)] = bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))
		return err
	}); err != nil {
		t.Fatal(err)
	}
	return found
}

func TestWorkerArchiveIsCurrent(t *testing.T) {
	want := workerSourcesIn(t, os.DirFS("../../rt"+workerDir), func(name string) string {
		if name == "go.mod" || name == "go.sum" {
			return name
		}
		return path.Join("rt", workerDir, name)
	})
	if maps.EqualFunc(want, workerSourcesIn(t, workerSources(), path.Clean), bytes.Equal) {
		return
	}
	if !*updateWorker {
		t.Fatal("nats.zip differs from rt/cluster; run scripts/generate")
	}
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	for _, name := range want.names() {
		file, err := w.Create(name)
		if err == nil {
			_, err = file.Write(want[name])
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile("nats.zip", archive.Bytes(), 0o666); err != nil {
		t.Fatal(err)
	}
}
