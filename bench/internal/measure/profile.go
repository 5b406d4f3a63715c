package measure

import (
	"path/filepath"
	"slices"
	"time"

	"rizzo2go/bench/internal/remote"
	"rizzo2go/bench/internal/shape"
)

// Profile runs the compiled program for a while, and writes a CPU profile to path.
func (l *Lab) Profile(s shape.Shape, path string, length time.Duration) error {
	path, err := filepath.Abs(path)
	if err != nil {
		return err
	}
	cmd := l.command(s, shape.Rizzo)
	cmd.Args = slices.Insert(cmd.Args, 1, "-cpuprofile", path)
	process, err := remote.Start(s.Name, cmd)
	if err != nil {
		return err
	}
	alone := pack{runners: []*runner{{Process: process}}}
	if err := alone.warmUp(Effort{WarmUp: length, Sample: length / 10}); err != nil {
		return err
	}
	return process.Close()
}
