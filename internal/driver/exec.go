package driver

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"syscall"
)

// Run hands the standard streams over to the executable, and gives its exit status. Where the system allows it and
// there is nothing to remove afterwards, this process becomes the program, and Run does not return.
func (e *Executable) Run(args []string) (int, error) {
	if e.tempDir == "" {
		become(e.Path, args) // if it returns, a child is tried
	}
	cmd := exec.Command(e.Path, args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = os.Stdin, os.Stdout, os.Stderr
	return RunChild(cmd)
}

// RunChild runs a built program, and gives its exit status. It passes interrupts on, so that this process lives to see
// the end. The error is syscall.EPIPE if the program's reader went away.
func RunChild(cmd *exec.Cmd) (int, error) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	defer close(signals)
	defer signal.Stop(signals)
	if err := cmd.Start(); err != nil {
		return 0, fmt.Errorf("cannot start the built program: %w", err)
	}
	go func() {
		for s := range signals {
			_ = cmd.Process.Signal(s) // it may have ended, and on Windows it has had the interrupt already
		}
	}()
	err := cmd.Wait()
	if exit := new(exec.ExitError); errors.As(err, &exit) {
		if exit.Exited() {
			return exit.ExitCode(), nil
		}
		if status, ok := exit.Sys().(syscall.WaitStatus); ok && status.Signal() == brokenPipe {
			return 0, syscall.EPIPE
		}
	}
	return 0, err
}
