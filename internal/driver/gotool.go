package driver

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"go/version"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

// oldestGo is the oldest release that can build the runtime and generated code.
const oldestGo = "1.24"

const needGo = "hint: install Go " + oldestGo + " or later from https://go.dev/dl/, or use 'rizzo2go run --interp', which needs no Go"

// untrimmedFlags leave out the debugging tables, which take much of the time to link.
var untrimmedFlags = []string{"-buildvcs=false", "-ldflags=-s -w"}

// buildFlags also leave this machine's folders out of what is compiled. So a binary is the same anywhere, and Go's cache
// can serve a runtime that lies in a temporary folder.
var buildFlags = append([]string{"-trimpath"}, untrimmedFlags...)

// isolated overrides every setting that could make a build of our own module fail, use the network or link to C. An
// empty GOFLAGS would not do, since the go command would then read it from its own file of settings.
var isolated = []string{"GOFLAGS=-buildvcs=false", "GOWORK=off", "GO111MODULE=on", "GOTOOLCHAIN=local", "GOPROXY=off", "CGO_ENABLED=0"}

// inModule is for builds in the user's module, whose other settings are theirs to choose.
var inModule = []string{"GO111MODULE=on"}

// native builds for this machine, whatever the user has set.
var native = []string{"GOOS=" + runtime.GOOS, "GOARCH=" + runtime.GOARCH}

// executableName adds what the system needs to know a file for a program.
func executableName(name, goos string) string {
	if goos == "windows" {
		return name + ".exe"
	}
	return name
}

func goCommand(ctx context.Context, dir string, env []string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, "go", args...)
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), env...)
	return cmd
}

// noBuildCache matches what the go command says if it has nowhere to keep its cache.
var noBuildCache = regexp.MustCompile(`build cache is (required|disabled)|failed to initialize build cache`)

// goBuild runs go build with buildFlags. Its arguments must name the package last.
func goBuild(ctx context.Context, dir string, env []string, args ...string) error {
	return runGoBuild(ctx, dir, env, slices.Concat(buildFlags, args))
}

func runGoBuild(ctx context.Context, dir string, env, args []string) error {
	args = append([]string{"build"}, args...)
	out, err := goCommand(ctx, dir, env, args...).CombinedOutput()
	if err != nil && noBuildCache.Match(out) {
		err = inTempDir(func(cache string) error {
			out, err = goCommand(ctx, dir, append(slices.Clip(env), "GOCACHE="+cache), args...).CombinedOutput()
			return err
		})
	}
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, exec.ErrNotFound):
		return errors.New("the go command is not on your PATH\n" + needGo)
	}
	if found := goVersion(ctx, dir, env); version.IsValid(found) && version.Compare(found, "go"+oldestGo) < 0 {
		return fmt.Errorf("the go command on your PATH is %s, which is too old\n%s", found, needGo)
	}
	out = bytes.TrimSpace(out)
	if ourCodeFailed.Match(out) {
		return fmt.Errorf("internal error: the generated code does not compile.\n%s\n\n%s", ourFault, out)
	}
	if taken := notABinary.FindSubmatch(out); taken != nil {
		return fmt.Errorf("%s already exists and is not a binary; choose another name with -o", taken[1])
	}
	return fmt.Errorf("go build failed (%w):\n%s", err, out)
}

// ourCodeFailed matches the heading of the compiler's errors for a package that we wrote.
var ourCodeFailed = regexp.MustCompile(`(?m)^# (rizzo2go|\S*/` + overlayDir + `)(/|$)`)

// notABinary matches the go command's refusal to replace a file.
var notABinary = regexp.MustCompile(`build output (".*") already exists and is not an object file`)

func goVersion(ctx context.Context, dir string, env []string) string {
	out, _ := goCommand(ctx, dir, env, "version").Output() // if this fails too, the build's own message is the better one
	if words := strings.Fields(string(out)); len(words) > 2 {
		return words[2]
	}
	return ""
}

// TempDir makes a temporary folder, which the caller removes.
func TempDir() (string, error) {
	dir, err := os.MkdirTemp("", "rizzo2go-")
	if err != nil {
		return "", fmt.Errorf("cannot make a temporary folder: %w", err)
	}
	return dir, nil
}

func inTempDir(f func(dir string) error) error {
	dir, err := TempDir()
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	return f(dir)
}
