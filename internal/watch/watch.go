package watch

import (
	"context"
	"path/filepath"
	"time"

	"github.com/fsnotify/fsnotify"
)

// settle is how long the sources must be quiet, since an editor saves in several operations.
const settle = 50 * time.Millisecond

// Source calls run at once, and again whenever the source or a module beside it changes, until ctx ends.
func Source(ctx context.Context, source string, run func()) error {
	watcher, err := fsnotify.NewWatcher()
	if err != nil {
		return err
	}
	defer watcher.Close()
	// Watching the folder also follows a file that is saved by renaming another over it.
	if err := watcher.Add(filepath.Dir(source)); err != nil {
		return err
	}
	quiet := time.NewTimer(0)
	for {
		select {
		case <-ctx.Done():
			return nil
		case err := <-watcher.Errors:
			return err
		case event := <-watcher.Events:
			isSource := filepath.Ext(event.Name) == ".rizzo" || filepath.Base(event.Name) == filepath.Base(source)
			if isSource && event.Op != fsnotify.Chmod {
				quiet.Reset(settle)
			}
		case <-quiet.C:
			run()
		}
	}
}
