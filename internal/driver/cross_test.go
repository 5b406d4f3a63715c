package driver

import (
	"context"
	"os"
)

// BuildFor is Build for another platform. Nothing else may build meanwhile.
func (b *Batch) BuildFor(ctx context.Context, goos, goarch string) (string, error) {
	defer func(own []string) { native = own }(native)
	native = []string{"GOOS=" + goos, "GOARCH=" + goarch}
	path, err := b.Build(ctx)
	if named := executableName(path, goos); err == nil && named != path {
		return named, os.Rename(path, named)
	}
	return path, err
}
