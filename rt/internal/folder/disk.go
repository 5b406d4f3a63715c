package folder

import (
	"errors"
	"io"
	"os"
	"runtime"
	"syscall"
)

// A Disk is every file operation that a folder needs, so that a test can make each one fail.
type Disk interface {
	// MakeDir makes one folder, inside one that exists.
	MakeDir(path string) error
	List(dir string) ([]string, error)
	Read(path string) ([]byte, error)
	// Open opens a file to read and write, and creates it if need be.
	Open(path string) (File, error)
	Rename(from, to string) error
	Remove(path string) error
	// SyncDir makes the names in a folder durable.
	SyncDir(path string) error
	// Lock takes a lock that ends with the process, or gives ErrInUse.
	Lock(path string) (io.Closer, error)
}

// A File is open.
type File interface {
	io.ReaderAt
	io.WriterAt
	io.Closer
	Truncate(size int64) error
	Sync() error
}

// ErrInUse says that a folder is open already, in this process or another.
var ErrInUse = errors.New("another run is using it")

// System is the operating system's Disk.
var System Disk = system{}

type system struct{}

func (system) MakeDir(path string) error        { return os.Mkdir(path, 0o700) }
func (system) Read(path string) ([]byte, error) { return os.ReadFile(path) }
func (system) Open(path string) (File, error) {
	return os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
}
func (system) Rename(from, to string) error        { return os.Rename(from, to) }
func (system) Remove(path string) error            { return os.Remove(path) }
func (system) Lock(path string) (io.Closer, error) { return lock(path) }

func (system) List(dir string) (names []string, err error) {
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names, err
}

func (system) SyncDir(path string) error {
	if runtime.GOOS == "windows" { // which cannot, and has the name in its journal by the time that the file is synced
		return nil
	}
	dir, err := os.Open(path)
	if err != nil {
		return err
	}
	defer dir.Close()
	if err := dir.Sync(); !errors.Is(err, syscall.EINVAL) && !errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	return nil
}
