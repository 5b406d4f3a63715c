package atomicfile

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// Write makes data the content of path. An existing file keeps its permissions and must be writable, and a symbolic
// link keeps pointing at it. On an error the file is as it was.
func Write(path string, data []byte) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	old, err := os.Stat(path)
	switch {
	case err == nil && !old.Mode().IsRegular():
		return os.WriteFile(path, data, 0o666) // a device or a pipe must not be replaced
	case err == nil && old.Mode().Perm()&0o200 == 0:
		return &fs.PathError{Op: "write", Path: path, Err: fs.ErrPermission}
	}
	temp := filepath.Join(filepath.Dir(path), ".rizzo2go-"+rand.Text())
	f, err := os.OpenFile(temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return &fs.PathError{Op: "write", Path: path, Err: errors.Unwrap(err)}
	}
	if old != nil {
		err = f.Chmod(old.Mode().Perm())
	}
	_, written := f.Write(data)
	if err = errors.Join(err, written, f.Sync(), f.Close()); err == nil {
		err = os.Rename(temp, path)
	}
	if err != nil {
		os.Remove(temp)
	}
	return err
}
