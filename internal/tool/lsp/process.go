package lsp

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"syscall"
	"time"
)

const lookEvery = 500 * time.Millisecond

// WhileRunning gives a context that ends with the editor's process. The end of the input does not always tell of that,
// since a child of the editor may hold the pipe open.
func WhileRunning(ctx context.Context, pid int) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	go cancelAfter(ctx, pid, cancel)
	return ctx, func() { cancel(nil) }
}

func cancelAfter(ctx context.Context, pid int, cancel context.CancelCauseFunc) {
	for ticks := time.Tick(lookEvery); ; {
		select {
		case <-ctx.Done():
			return
		case <-ticks:
		}
		if !isRunning(pid) {
			cancel(fmt.Errorf("the editor's process %d has ended", pid))
			return
		}
	}
}

func isRunning(pid int) bool {
	process, err := os.FindProcess(pid)
	if err != nil {
		return errors.Is(err, os.ErrPermission)
	}
	defer process.Release() //nolint:errcheck // nothing is left to do with it
	// Windows has no signal to ask with, but finds no process that has gone.
	return runtime.GOOS == "windows" || !errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}
