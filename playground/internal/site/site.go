package site

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"rizzo2go/playground/internal/menu"
)

// Build writes the site of the repository at root into dir. It needs go, node and npm.
func Build(ctx context.Context, root, dir string) error {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	for _, part := range []func(ctx context.Context, root, dir string) error{writeMenu, writePages, writeEngine} {
		if err := part(ctx, root, dir); err != nil {
			return err
		}
	}
	return nil
}

func writeMenu(_ context.Context, root, dir string) error {
	entries, err := menu.Read(root)
	if err != nil {
		return err
	}
	text, err := json.Marshal(entries)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, "menu.json"), text, 0o666)
}

func writePages(ctx context.Context, root, dir string) error {
	web := filepath.Join(root, "playground", "web")
	if !installed(web) {
		if _, err := output(ctx, web, nil, "npm", "ci", "--no-audit", "--no-fund"); err != nil {
			return err
		}
	}
	goroot, err := output(ctx, root, nil, "go", "env", "GOROOT")
	if err != nil {
		return err
	}
	_, err = output(ctx, web, nil, "node", "bundle.js", dir, filepath.Join(goroot, "lib", "wasm", "wasm_exec.js"))
	return err
}

// installed reports whether npm has installed the packages since the lock file last changed.
func installed(web string) bool {
	wanted, wantedErr := os.Stat(filepath.Join(web, "package-lock.json"))
	present, presentErr := os.Stat(filepath.Join(web, "node_modules", ".package-lock.json"))
	return wantedErr == nil && presentErr == nil && !present.ModTime().Before(wanted.ModTime())
}

// writeEngine compresses the WebAssembly itself, since many static hosts would not. The name does not end in .gz, which
// some hosts take for an encoding.
func writeEngine(ctx context.Context, root, dir string) error {
	work, err := os.MkdirTemp("", "rizzo2go-playground-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(work)
	path := filepath.Join(work, "engine.wasm")
	if _, err := output(ctx, root, []string{"GOOS=js", "GOARCH=wasm"},
		"go", "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", path, "./playground/wasm"); err != nil {
		return err
	}
	wasm, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write(wasm); err != nil {
		return err
	}
	if err := w.Close(); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, "engine.wasm.gzip"), packed.Bytes(), 0o666)
}

func output(ctx context.Context, dir string, env []string, name string, args ...string) (string, error) {
	var messages strings.Builder
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Dir, cmd.Stderr = dir, &messages
	cmd.Env = append(cmd.Environ(), env...)
	text, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w\n%s", name, args[0], err, messages.String())
	}
	return strings.TrimSpace(string(text)), nil
}
