package watch

import (
	"context"
	"maps"
	"os"
	"time"
)

// interval is the time between two looks. The sources must also be quiet for that long, since an editor saves, and git
// switches branches, in several operations.
const interval = 100 * time.Millisecond

// A Reader is os.ReadFile for a file that is to be watched from then on.
type Reader func(path string) ([]byte, error)

// Also watches further paths, such as those that a load looked at but had no need to read.
func (read Reader) Also(paths []string) {
	for _, path := range paths {
		_, _ = read(path) // one that cannot be read is watched all the same
	}
}

// Sources calls run at once, and again whenever a path that it last tried to read has changed, until ctx ends. A path
// with no file counts, since a module may come to be there.
func Sources(ctx context.Context, run func(Reader)) error {
	here, err := os.Getwd()
	if err != nil {
		return err
	}
	for ctx.Err() == nil {
		read := versions{}
		run(func(path string) ([]byte, error) {
			v, err := look(path)
			if _, again := read[path]; !again {
				read[path] = v
			}
			return []byte(v.text), err
		})
		read.awaitChange(ctx, here)
	}
	return nil
}

// A version is one state of a file, and zero if it cannot be read. Saving the same text again makes another, which is how
// a user has changes to Go files picked up.
type version struct {
	text  string
	saved int64
}

func look(path string) (version, error) {
	info, err := os.Stat(path)
	if err != nil {
		return version{}, err
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return version{}, err
	}
	return version{string(text), info.ModTime().UnixNano()}, nil
}

type versions map[string]version // by path

// awaitChange returns once the files differ from these and have settled, or ctx has ended.
func (read versions) awaitChange(ctx context.Context, here string) {
	for before, changed := read, false; ; {
		select {
		case <-ctx.Done():
			return
		case <-time.After(interval):
		}
		stayAt(here)
		now := versions{}
		for path := range read {
			now[path], _ = look(path)
		}
		quiet := maps.Equal(now, before)
		if quiet && changed {
			return
		}
		before, changed = now, changed || !quiet
	}
}

// stayAt moves the process to the folder that now has the path of its working folder, if that has been replaced.
// Relative paths would otherwise lead into the removed one for ever.
func stayAt(here string) {
	named, err := os.Stat(here)
	if err != nil {
		return
	}
	if actual, err := os.Stat("."); err != nil || !os.SameFile(named, actual) {
		_ = os.Chdir(here) // the next look tries again
	}
}
