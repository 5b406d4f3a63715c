package watch

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"testing/synctest"
	"time"

	"rizzo2go/internal/atomicfile"
)

func write(path, text string) error {
	return errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666))
}

func relink(target, link string) error { return errors.Join(os.Remove(link), os.Symlink(target, link)) }

func TestEveryEditIsSeen(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a working folder cannot be removed")
	}
	root := t.TempDir()
	at := func(name string) string { return filepath.Join(root, name) }
	if err := errors.Join(write(at("app/a.rizzo"), "a"), write(at("v1/L.rizzo"), "1"), os.Symlink("v1", at("lib"))); err != nil {
		t.Fatal(err)
	}
	t.Chdir(at("app"))
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		seen := make(chan string, 100)
		go func() {
			err := Sources(ctx, func(read Reader) {
				own, _ := read("a.rizzo")
				module, _ := read("M.rizzo")
				linked, _ := read(at("lib/L.rizzo"))
				seen <- string(own) + string(module) + string(linked)
			})
			if err != nil {
				t.Error(err)
			}
		}()
		for _, step := range []struct {
			name string
			edit func() error
			want string // what one run reads afterwards, or "" if there must be none
		}{
			{"the start", func() error { return nil }, "a1"},
			{"a save", func() error { return write("a.rizzo", "b") }, "b1"},
			{"a save by renaming", func() error { return atomicfile.Write("a.rizzo", []byte("c")) }, "c1"},
			{"the same text", func() error { return os.Chtimes("a.rizzo", time.Time{}, time.Unix(1, 0)) }, "c1"},
			{"a file that is not read", func() error { return write("other.rizzo", "x") }, ""},
			{"a module that was missing", func() error { return write("M.rizzo", "m") }, "cm1"},
			{"the folder goes", func() error { return os.RemoveAll(at("app")) }, "1"},
			{"it comes back", func() error { return write(at("app/a.rizzo"), "d") }, "d1"},
			{"a save after that", func() error { return write(at("app/a.rizzo"), "e") }, "e1"},
			{"both at once", func() error { return errors.Join(os.RemoveAll(at("app")), write(at("app/a.rizzo"), "f")) }, "f1"},
			{"a save behind a link", func() error { return write(at("v1/L.rizzo"), "2") }, "f2"},
			{"the link moves", func() error { return errors.Join(write(at("v2/L.rizzo"), "3"), relink("v2", at("lib"))) }, "f3"},
			{"the file becomes a link", func() error { return errors.Join(write(at("far"), "g"), relink(at("far"), "a.rizzo")) }, "g3"},
			{"a save of its target", func() error { return atomicfile.Write(at("far"), []byte("h")) }, "h3"},
		} {
			if err := step.edit(); err != nil {
				t.Fatal(err)
			}
			time.Sleep(10*interval + time.Millisecond)
			synctest.Wait()
			got := ""
			for len(seen) > 0 {
				got += <-seen
			}
			if got != step.want {
				t.Fatalf("after %s, the runs read %q, want %q", step.name, got, step.want)
			}
		}
	})
}
