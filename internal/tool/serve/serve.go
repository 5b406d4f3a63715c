package serve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"sync"
	"time"

	"rizzo2go/codegen"
	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/optimize"
	"rizzo2go/internal/watch"
	"rizzo2go/rt/web"
	"rizzo2go/typecheck"
)

// A Config says what to serve, and where.
type Config struct {
	File, Main string
	Addr       string
	Hosts      []string
	// Stdout receives the address, and Stderr the outcome of each build and whatever the program prints.
	Stdout, Stderr io.Writer
}

// A server passes requests to its present stage.
type server struct {
	Config
	built chan struct{} // closed once there is a stage
	carry string        // the folder in which one build leaves its tabs for the next

	mu    sync.Mutex
	stage stage
}

// A stage answers requests until it is closed, which ends its connections.
type stage interface {
	http.Handler
	Close()
}

// Run serves until ctx ends. An error in the program is shown, and is no error here.
func Run(ctx context.Context, cfg Config) error {
	carry, err := os.MkdirTemp("", "rizzo2go-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(carry)
	s := &server{Config: cfg, built: make(chan struct{}), carry: carry}
	ctx, stop := context.WithCancel(ctx)
	listening := make(chan error, 1)
	go func() {
		listening <- web.Serve(ctx, cfg.Addr, s, cfg.Stdout, cfg.Stderr)
		stop()
	}()
	err = watch.Sources(ctx, func(read watch.Reader) { s.replace(s.build(ctx, read)) })
	stop()
	if s.stage != nil {
		s.stage.Close()
	}
	return errors.Join(err, <-listening)
}

func (s *server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	select {
	case <-s.built:
	case <-r.Context().Done():
		return
	}
	s.mu.Lock()
	current := s.stage
	s.mu.Unlock()
	current.ServeHTTP(w, r)
}

// replace holds requests back until the old stage has ended, so no page asks for its state before that has been saved.
func (s *server) replace(next stage) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.stage == nil {
		close(s.built)
	} else {
		s.stage.Close()
	}
	s.stage = next
}

// build compiles and starts the program.
func (s *server) build(ctx context.Context, read watch.Reader) stage {
	start := time.Now()
	result := driver.Load(s.File, typecheck.Config{Main: cmp.Or(s.Main, "main"), ReadFile: read})
	read.Also(result.Files)
	if result.Program == nil {
		return s.refuse(result.Diagnostics...)
	}
	_ = diag.Write(s.Stderr, result.Diagnostics) // there is nowhere else to report a failure
	command, flags, err := s.generate(result.Program)
	if err != nil {
		return s.fail(err)
	}
	for _, name := range s.Hosts {
		flags = append(flags, "--host="+name)
	}
	p, err := startProcess(ctx, command, flags, s.Stderr)
	switch {
	case ctx.Err() != nil && err != nil:
		return s.notice(ctx.Err().Error())
	case err != nil:
		return s.fail(err)
	}
	p.afterwards = s.notice("The program has crashed, and the terminal shows why. Save the file to start it again.")
	fmt.Fprintf(s.Stderr, "built %s in %.1f s\n", s.File, time.Since(start).Seconds())
	return p
}

// generate gives a build that can save, with its flags, or else an ordinary one, which has wider limits.
func (s *server) generate(program *typed.Program) (command *driver.Command, flags []string, err error) {
	frozen, cause := driver.Freeze(program)
	if cause == nil {
		if command, cause = driver.Generate(frozen, optimize.All, codegen.WebMain); cause == nil {
			return command, []string{"--carry=" + s.carry}, nil
		}
	}
	if command, err = driver.Generate(program, optimize.All, codegen.WebMain); err == nil {
		fmt.Fprintln(s.Stderr, "note: the page will start afresh at each save, since its state cannot be kept:", cause)
	}
	return command, nil, err
}

func (s *server) fail(err error) stage {
	var d diag.Diagnostic
	if errors.As(err, &d) {
		return s.refuse(d)
	}
	fmt.Fprintln(s.Stderr, "error:", err)
	return s.notice("error: " + err.Error())
}

func (s *server) refuse(diagnostics ...diag.Diagnostic) stage {
	_ = diag.Write(s.Stderr, diagnostics) // the page shows them too
	return s.notice(diag.Text(diagnostics))
}

func (s *server) notice(text string) stage {
	return web.NewNotice(filepath.Base(s.File), text, web.Limits{Hosts: s.Hosts})
}
