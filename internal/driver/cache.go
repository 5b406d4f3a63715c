package driver

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"time"
)

// An Executable is a built Command for this machine.
type Executable struct {
	Path string

	tempDir string // holds it, if the cache could not
}

// Close removes the file, unless it belongs to the cache.
func (e *Executable) Close() error { return os.RemoveAll(e.tempDir) }

const (
	// maxCacheBytes is the size past which the entries that were used least recently are removed.
	maxCacheBytes = 256 << 20
	// inUse is how long an entry or a build in progress is safe from removal, so that no other run loses it.
	inUse = 5 * time.Minute
)

// cacheFile matches what we put in the cache. Nothing else there is ever removed.
var cacheFile = regexp.MustCompile(`^[0-9a-f]{64}(-[A-Z2-7]+)?(\.exe)?$`)

// Executable builds the command for this machine, unless the same source has been built before. The cache is the folder
// $RIZZO2GO_CACHE, by default in the user's cache folder. If that cannot be written, the build is temporary.
func (c *Command) Executable(ctx context.Context) (*Executable, error) {
	dir, ok := CacheDir()
	if !ok {
		return c.temporary(ctx)
	}
	key := filepath.Join(dir, c.key())
	entry := &Executable{Path: executableName(key, runtime.GOOS)}
	if info, err := os.Stat(entry.Path); err == nil && info.Size() > 0 && c.hostDir == "" {
		_ = os.Chtimes(entry.Path, time.Time{}, time.Now()) // a cache that is read-only is never trimmed either
		return entry, nil
	}
	// An entry appears only by renaming, so concurrent runs never see part of one. The user's module may have changed
	// since the entry was built; the go command finds out, and links again only if it has.
	draft := executableName(key+"-"+rand.Text(), runtime.GOOS)
	if os.Link(entry.Path, draft) != nil && os.WriteFile(draft, nil, 0o777) != nil {
		return c.temporary(ctx)
	}
	defer os.Remove(draft)
	if err := c.build(ctx, draft, toRunHere); err != nil {
		return nil, err
	}
	if os.Rename(draft, entry.Path) != nil { // Windows does not replace a program that is running
		return c.temporary(ctx)
	}
	trimCache(dir, maxCacheBytes, time.Now().Add(-inUse))
	return entry, nil
}

func (c *Command) temporary(ctx context.Context) (*Executable, error) {
	dir, err := TempDir()
	if err != nil {
		return nil, err
	}
	e := &Executable{Path: filepath.Join(dir, executableName("program", runtime.GOOS)), tempDir: dir}
	if err := c.build(ctx, e.Path, toRunHere); err != nil {
		e.Close()
		return nil, err
	}
	return e, nil
}

// CacheDir makes and gives the folder for what the command keeps between runs, if there can be one.
func CacheDir() (dir string, ok bool) {
	if dir = os.Getenv("RIZZO2GO_CACHE"); dir == "" {
		base, err := os.UserCacheDir()
		if err != nil {
			return "", false
		}
		dir = filepath.Join(base, "rizzo2go")
	}
	dir, err := filepath.Abs(dir)
	return dir, err == nil && os.MkdirAll(dir, 0o700) == nil
}

// key covers all that goes into the build, but for the user's module and Go itself.
func (c *Command) key() string {
	hash, files := sha256.New(), c.files()
	fmt.Fprintf(hash, "%q %q %q\n", toRunHere.env, toRunHere.flags, c.hostDir)
	if c.isWorker() {
		files["go.mod"] = workerFile("go.mod")
	}
	for _, name := range files.names() {
		fmt.Fprintf(hash, "%q %d\n%s", name, len(files[name]), files[name])
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}

// trimCache keeps the newest entries that fit in limit bytes, and all that were used after recent. It does what it
// can: another run may be trimming too.
func trimCache(dir string, limit int64, recent time.Time) {
	entries, _ := os.ReadDir(dir)
	var files []fs.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && cacheFile.MatchString(entry.Name()) {
			files = append(files, info)
		}
	}
	slices.SortFunc(files, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for _, file := range files {
		if limit -= file.Size(); limit < 0 && file.ModTime().Before(recent) {
			os.Remove(filepath.Join(dir, file.Name()))
		}
	}
}
