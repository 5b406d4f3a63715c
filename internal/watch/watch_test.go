package watch

import (
	"context"
	"os"
	"path/filepath"
	"testing"
	"time"

	"rizzo2go/internal/atomicfile"
)

func TestWatchFollowsSaves(t *testing.T) {
	dir := t.TempDir()
	source := filepath.Join(dir, "a.rizzo")
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	saves := []func() error{
		func() error { return os.WriteFile(source, []byte("main = 1"), 0o666) },
		func() error { return atomicfile.Write(source, []byte("main = 2")) },
		func() error { return os.WriteFile(filepath.Join(dir, "Module.rizzo"), nil, 0o666) },
		func() error { cancel(); return nil },
	}
	err := Source(ctx, source, func() {
		if len(saves) == 0 {
			return
		}
		if err := saves[0](); err != nil {
			t.Error(err)
		}
		saves = saves[1:]
	})
	if err != nil || len(saves) > 0 {
		t.Errorf("%v, with %d saves to go", err, len(saves))
	}
}
