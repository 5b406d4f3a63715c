//go:build !js

package driver

import (
	"os"
	"syscall"
)

const brokenPipe = syscall.SIGPIPE

// become replaces this process by an executable, and returns only if the system cannot.
func become(path string, args []string) {
	_ = syscall.Exec(path, append([]string{path}, args...), os.Environ())
}
