package web

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"os"
	"os/signal"
	"strings"
	"syscall"
)

// Main is the main function of an executable from "rizzo2go build --web".
func Main(p Program) { run(p, nil) }

func run(p Program, c carrier) {
	var limits Limits
	addr := flag.String("addr", "127.0.0.1:0", "the `address` to listen on: HOST:PORT, where port 0 picks a free one, or unix:PATH")
	flag.Func("host", "also serve the page under this host `name`, or NAME:PORT behind a proxy; may be repeated", func(name string) error {
		limits.Hosts = append(limits.Hosts, name)
		return nil
	})
	flag.IntVar(&limits.MaxInstances, "max-instances", defaultMaxInstances, "the most tabs at one time")
	flag.IntVar(&limits.MaxMessage, "max-message", defaultMaxMessage, "the most `bytes` in one message from a tab")
	flag.DurationVar(&limits.ResumeWithin, "resume-within", defaultResumeWithin, "how long an instance waits for its tab to connect again")
	language := flag.String("lang", defaultLanguage, "the `language` of the page's text, for screen readers")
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
	h := newHandler(p, limits)
	h.language, h.carrier = *language, c
	err := Serve(ctx, *addr, h, os.Stdout, os.Stderr)
	if stop(); c != nil {
		c.save(h)
	}
	h.hangUp() // Close would wait for an instance that is stuck in a partial function
	if err != nil {
		fmt.Fprintln(os.Stderr, "error:", err)
		os.Exit(1)
	}
}

// Serve listens on addr, which is HOST:PORT or unix:PATH, prints the address as one line, and serves h at the root
// until ctx ends.
func Serve(ctx context.Context, addr string, h http.Handler, stdout, stderr io.Writer) error {
	listener, err := listen(addr)
	if err != nil {
		return err
	}
	shown := addr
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
		if strings.Trim(r.URL.Path, "/") != "" {
			http.Error(w, "404 page not found: the program is at /, so a proxy must take off its own prefix "+
				"(in nginx: end the address after proxy_pass with a slash)", http.StatusNotFound)
			return
		}
		h.ServeHTTP(w, r)
	}
	server := &http.Server{
		Handler: http.HandlerFunc(atRoot), ReadHeaderTimeout: helloWait, IdleTimeout: patience,
		ErrorLog: log.New(stderr, "", log.LstdFlags),
	}
	defer context.AfterFunc(ctx, func() { server.Close() })()
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}
