package serve

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httputil"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"rizzo2go/internal/driver"
)

// A process is the running program, behind a proxy.
type process struct {
	proxy      httputil.ReverseProxy
	afterwards stage // takes over if the program ends by itself
	cmd        *exec.Cmd
	input      io.Closer
	exited     chan struct{} // closed once it has ended and its files are gone
}

func startProcess(ctx context.Context, command *driver.Command, flags []string, stderr io.Writer) (*process, error) {
	executable, err := command.Executable(ctx)
	if err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp("", "rizzo2go-")
	if err != nil {
		return nil, errors.Join(err, executable.Close())
	}
	socket := filepath.Join(dir, "s") // the path of a socket must be short
	transport := &http.Transport{DialContext: func(ctx context.Context, _, _ string) (net.Conn, error) {
		return new(net.Dialer).DialContext(ctx, "unix", socket)
	}}
	p := &process{cmd: exec.Command(executable.Path, "--addr=unix:"+socket, "--until-eof"), exited: make(chan struct{})}
	p.proxy = httputil.ReverseProxy{Transport: transport, ErrorHandler: unavailable, Rewrite: func(r *httputil.ProxyRequest) {
		r.Out.URL.Scheme, r.Out.URL.Host = "http", "program"             // the Host header stays, for the program to check
		for _, name := range []string{"Forwarded", "X-Forwarded-Host"} { // and so does what a proxy in front says of it
			r.Out.Header[name] = r.In.Header[name]
		}
	}}
	p.cmd.Args = append(p.cmd.Args, flags...)
	output, err := p.start(stderr)
	go func() {
		defer close(p.exited)
		if err == nil {
			_ = p.cmd.Wait() // it has said why on standard error, unless we killed it
		}
		transport.CloseIdleConnections()
		os.RemoveAll(dir)
		executable.Close()
	}()
	if err != nil {
		<-p.exited
		return nil, fmt.Errorf("cannot start the program: %w", err)
	}
	// It prints its address once it listens. After that, only externs print.
	if _, err := output.ReadString('\n'); err != nil {
		p.kill()
		return nil, errors.New("the program ended at its start; the terminal shows why")
	}
	go output.WriteTo(stderr) //nolint:errcheck // it fails when the program ends
	return p, nil
}

// start gives the program a pipe as its input, whose end tells it that we are gone even if we are killed.
func (p *process) start(stderr io.Writer) (_ *bufio.Reader, err error) {
	p.cmd.Stderr = stderr
	if p.input, err = p.cmd.StdinPipe(); err != nil {
		return nil, err
	}
	output, err := p.cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	return bufio.NewReader(output), p.cmd.Start()
}

func unavailable(w http.ResponseWriter, _ *http.Request, _ error) {
	w.Header().Set("Refresh", "1")
	http.Error(w, "The program is starting again.", http.StatusServiceUnavailable)
}

func (p *process) ended() bool {
	select {
	case <-p.exited:
		return true
	default:
		return false
	}
}

func (p *process) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if p.ended() {
		p.afterwards.ServeHTTP(w, r)
	} else {
		p.proxy.ServeHTTP(w, r)
	}
}

// saveWait is how long a program has to save its tabs and end. It may be stuck in a partial function.
const saveWait = 5 * time.Second

func (p *process) Close() {
	p.afterwards.Close()
	p.input.Close()
	select {
	case <-p.exited:
	case <-time.After(saveWait):
		p.kill()
	}
}

func (p *process) kill() {
	_ = p.cmd.Process.Kill() // it may have ended already
	<-p.exited
}
