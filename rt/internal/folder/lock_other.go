//go:build !windows && (!unix || aix || solaris)

package folder

import (
	"errors"
	"io"
)

func lock(string) (io.Closer, error) {
	return nil, errors.New("files cannot be locked on this system")
}
