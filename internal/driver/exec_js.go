package driver

import "syscall"

// A browser has no processes. The playground uses this package only for its passes.

const brokenPipe = syscall.Signal(-1)

func become(string, []string) {}
