package web

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/signal"
	"strings"
	"syscall"
)

// Main is the main function of an executable from "rizzo2go build --web".
func Main(p Program) {
	var limits Limits
	addr := flag.String("addr", "127.0.0.1:0", "the `address` to listen on: HOST:PORT, where port 0 picks a free one, or unix:PATH")
	flag.Func("host", "also serve the page under this host `name`; may be repeated", func(name string) error {
		limits.Hosts = append(limits.Hosts, name)
		return nil
	})
	flag.IntVar(&limits.MaxInstances, "max-instances", defaultMaxInstances, "the most tabs at one time")
	flag.IntVar(&limits.MaxMessage, "max-message", defaultMaxMessage, "the most `bytes` in one message from a tab")
	flag.DurationVar(&limits.ResumeWithin, "resume-within", defaultResumeWithin, "how long an instance waits for its tab to connect again")
	untilEOF := flag.Bool("until-eof", false, "stop when standard input ends")
	flag.Parse()
	if flag.NArg() > 0 || limits.MaxInstances <= 0 || limits.MaxMessage <= 0 || limits.ResumeWithin <= 0 {
		fmt.Fprintln(os.Stderr, "error: this program takes only flags, and each limit must be above zero")
		flag.Usage()
		os.Exit(2)
	}

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	if *untilEOF {
		go func() {
			_, _ = io.Copy(io.Discard, os.Stdin) // an error ends the input too
			stop()
		}()
	}
	err := Serve(ctx, *addr, newHandler(p, limits), os.Stdout, os.Stderr)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "error:", err)
		os.Exit(1)
	}
}

// Serve listens on addr, which is HOST:PORT or unix:PATH, prints the address as one line, and serves h at the root
// until ctx ends.
func Serve(ctx context.Context, addr string, h http.Handler, stdout, stderr io.Writer) error {
	network := "tcp"
	if path, ok := strings.CutPrefix(addr, "unix:"); ok {
		network, addr = "unix", path
	}
	listener, err := net.Listen(network, addr)
	if err != nil {
		return err
	}
	shown := "unix:" + addr
	if at, ok := listener.Addr().(*net.TCPAddr); ok {
		shown = "http://" + at.String() + "/"
		if at.IP.IsUnspecified() {
			shown = fmt.Sprintf("http://localhost:%d/", at.Port)
		}
		if !at.IP.IsLoopback() {
			fmt.Fprintf(stderr, "warning: anyone who can reach %s can use this program\n", at)
		}
	}
	fmt.Fprintln(stdout, shown)
	atRoot := func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path != "/" {
			http.NotFound(w, r)
			return
		}
		h.ServeHTTP(w, r)
	}
	server := &http.Server{Handler: http.HandlerFunc(atRoot), ReadHeaderTimeout: helloWait, IdleTimeout: patience}
	defer context.AfterFunc(ctx, func() { server.Close() })()
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}
