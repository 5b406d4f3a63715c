package folder

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strconv"
	"strings"
)

// The names in a folder.
const (
	lockName     = "lock"
	draftName    = "state.new"
	stateSuffix  = ".state"
	backupPrefix = "before-upgrade-"
	// ResultsPrefix starts the names of files in which a host keeps results until it has printed them.
	ResultsPrefix = "results-"
)

func fileName(generation uint64) string { return strconv.FormatUint(generation, 10) + stateSuffix }

// generationOf gives 0 for a name that is not a state file's.
func generationOf(name string) uint64 {
	n, err := strconv.ParseUint(strings.TrimSuffix(name, stateSuffix), 10, 63)
	if err != nil || name != fileName(n) {
		return 0
	}
	return n
}

// latest gives the number of the file that counts, or 0 for a folder that is ready for its first.
func latest(disk Disk, dir string) (generation uint64, err error) {
	names, err := disk.List(dir)
	foreign := ""
	for _, name := range names {
		generation = max(generation, generationOf(name))
		if name != lockName && name != draftName && name != "lost+found" && name[0] != '.' && name != ResultsPrefix+"0" {
			foreign = name
		}
	}
	if generation == 0 && foreign != "" {
		return 0, fmt.Errorf("it holds %s and no saved state; name a folder that is new or empty", foreign)
	}
	return generation, err
}

// load gives nil if nothing has been stored yet.
func load(disk Disk, dir string) (generation uint64, l log, c *Contents, err error) {
	if generation, err = latest(disk, dir); generation == 0 || err != nil {
		return 0, l, nil, err
	}
	path := filepath.Join(dir, fileName(generation))
	data, err := disk.Read(path)
	if err != nil {
		return 0, l, nil, err
	}
	if l, err = readLog(data, 0); err == nil {
		c, err = l.contents()
	}
	if err != nil {
		return 0, l, nil, fmt.Errorf("%s %w; nothing has been changed", path, err)
	}
	return generation, l, c, nil
}

// Read gives what a folder holds. It takes no lock and writes nothing, so it works while the folder is open.
func Read(disk Disk, dir string) (c *Contents, err error) {
	// The owner may replace the file, or write its header, at the moment that it is read.
	for range 4 {
		if _, _, c, err = load(disk, dir); c != nil {
			return c, nil
		}
	}
	switch {
	case err == nil:
		err = errors.New("it holds no saved state")
	case errors.Is(err, fs.ErrNotExist):
		err = errors.New("there is no such folder")
	}
	return nil, fmt.Errorf("cannot read the state in %s: %w", dir, err)
}
