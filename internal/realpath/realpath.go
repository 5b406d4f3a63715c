package realpath

import "path/filepath"

// Of gives the absolute path of a file, without symbolic links. What does not exist is kept as it is written, so a file
// has the same name before and after it is first saved.
func Of(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		if filepath.IsAbs(resolved) {
			return resolved
		}
		if here, err := filepath.Abs("."); err == nil { // which may itself be named through a link
			return filepath.Join(Of(here), resolved)
		}
	}
	if parent := filepath.Dir(path); parent != path {
		return filepath.Join(Of(parent), filepath.Base(path))
	}
	return path
}
