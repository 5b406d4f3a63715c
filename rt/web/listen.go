package web

import (
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"strings"
	"syscall"
)

// windowsRefused is what Windows gives in place of ECONNREFUSED.
const windowsRefused = syscall.Errno(10061)

// listen takes HOST:PORT or unix:PATH. It replaces a socket that a killed process has left, and nothing else.
func listen(addr string) (net.Listener, error) {
	path, isUnix := strings.CutPrefix(addr, "unix:")
	if !isUnix {
		return net.Listen("tcp", addr)
	}
	if info, err := os.Lstat(path); err == nil {
		if info.Mode()&fs.ModeSocket == 0 {
			return nil, fmt.Errorf("cannot listen on %s: it exists and is not a socket", path)
		}
		conn, err := net.Dial("unix", path)
		if err == nil {
			conn.Close()
			return nil, fmt.Errorf("cannot listen on %s: another process is listening there", path)
		}
		if errors.Is(err, syscall.ECONNREFUSED) || errors.Is(err, windowsRefused) {
			if err := os.Remove(path); err != nil {
				return nil, fmt.Errorf("cannot replace a socket that nothing listens on: %w", err)
			}
		}
	}
	return net.Listen("unix", path)
}
