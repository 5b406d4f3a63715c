package test

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/kballard/go-shellquote"

	"rizzo2go/rt/stream"
)

// fixedYear is given to times without one, so that a test's output does not change on New Year's Day. It is a leap year.
const fixedYear = 2000

// arguments gives what the program is called with, in the test's folder: the flags that all tests get, the words of the
// .args file, and the test's data file if nothing else gives it events.
func (t Test) arguments(common []string, hasOutputs bool) ([]string, error) {
	own, err := readArgs(t.args())
	if err != nil {
		return nil, err
	}
	args := slices.Concat([]string{"--clock=virtual"}, common, own)
	call, err := stream.Parse(args)
	switch {
	case err != nil:
		return nil, fmt.Errorf("%s: %w", t.args(), err)
	case call.Out != "" || call.Record != "" || !call.Virtual:
		return nil, fmt.Errorf("%s: a test writes no file and runs on the virtual clock, so it takes no --out, --record or --clock=real", t.args())
	}
	if call.Stamped() {
		args = slices.Insert(args, 0, "--year="+strconv.Itoa(fixedYear))
	}
	// A .want file alone tests the first output of main, whatever else lies beside it.
	if len(call.Files) == 0 && !exists(t.events()) && (hasOutputs || len(common)+len(own) > 0 || t.named) {
		if i := slices.IndexFunc(dataExts, func(ext string) bool { return exists(t.stem + ext) }); i >= 0 {
			args = append(args, "./"+filepath.Base(t.stem)+dataExts[i])
		}
	}
	return args, nil
}

func exists(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

// readArgs splits a file into words as a shell would, but expands nothing. A line that starts with # is a comment.
func readArgs(path string) ([]string, error) {
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	lines := slices.DeleteFunc(splitLines(text), func(line string) bool { return strings.HasPrefix(strings.TrimSpace(line), "#") })
	words, err := shellquote.Split(strings.Join(lines, "\n"))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return words, nil
}
