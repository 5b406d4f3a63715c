package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"github.com/alecthomas/kong"

	"rizzo2go/playground/internal/site"
)

func main() {
	var commands struct {
		Build buildCommand `cmd:"" help:"Write the static site to a folder."`
		Serve serveCommand `cmd:"" help:"Build the site, and serve it to this machine."`
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	command := kong.Parse(&commands, kong.Name("playground"), kong.BindTo(ctx, (*context.Context)(nil)))
	root, err := findRoot(ctx)
	command.FatalIfErrorf(err)
	command.FatalIfErrorf(command.Run(root))
}

// A repository is the folder of a clone.
type repository string

func findRoot(ctx context.Context) (repository, error) {
	dir, err := exec.CommandContext(ctx, "go", "list", "-m", "-f", "{{.Dir}}", "rizzo2go").Output()
	if err != nil {
		return "", fmt.Errorf("run this in a clone of rizzo2go: go list: %w", err)
	}
	return repository(strings.TrimSpace(string(dir))), nil
}

type buildCommand struct {
	Dir string `arg:"" optional:"" help:"Where the site goes (default: playground/dist)."`
}

func (c *buildCommand) Run(ctx context.Context, root repository) error {
	if c.Dir == "" {
		c.Dir = filepath.Join(string(root), "playground", "dist")
	}
	if err := site.Build(ctx, string(root), c.Dir); err != nil {
		return err
	}
	fmt.Println(c.Dir)
	return nil
}

type serveCommand struct {
	Port uint16 `help:"Listen on this port of 127.0.0.1 (default: a free one)."`
}

func (c *serveCommand) Run(ctx context.Context, root repository) error {
	listener, err := net.Listen("tcp", fmt.Sprintf("127.0.0.1:%d", c.Port))
	if err != nil {
		return err
	}
	defer listener.Close()
	dir, err := os.MkdirTemp("", "rizzo2go-playground-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	fmt.Fprintln(os.Stderr, "building the site...")
	if err := site.Build(ctx, string(root), dir); err != nil {
		return err
	}
	fmt.Printf("http://%s/\n", listener.Addr())
	server := &http.Server{Handler: http.FileServer(http.Dir(dir)), ReadHeaderTimeout: time.Minute}
	defer context.AfterFunc(ctx, func() { server.Close() })()
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}
