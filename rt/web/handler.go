package web

import (
	"cmp"
	"context"
	"errors"
	"log"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
	"sync"
	"time"

	"rizzo2go/rt"
	"rizzo2go/rt/host"
)

// A Program is what a Handler must know about the generated code.
type Program struct {
	Name  string // the page's title until it has a heading
	Host  host.Program
	State func() rt.State
	Main  func(*rt.Machine) Widget
}

// Limits bound what a Handler accepts. A field that is zero has its default.
type Limits struct {
	// Hosts lists the names, without a port, under which the page may be asked for. Localhost and IP addresses always
	// may. Refusing other names stops a hostile site from pointing its own name at this server.
	Hosts []string
	// MaxInstances is the most instances at one time, abandoned ones included. The default is 1,000.
	MaxInstances int
	// MaxMessage is the most bytes in one message from a tab. The default is 256 KiB.
	MaxMessage int
	// ResumeWithin is how long an instance waits for its tab to connect again. The default is two minutes.
	ResumeWithin time.Duration
}

const (
	defaultMaxInstances = 1000
	defaultMaxMessage   = 256 << 10
	defaultResumeWithin = 2 * time.Minute
)

// A Config holds the options of a Handler. The zero Config is ready to use.
type Config[Tab any] struct {
	// Open is called on a new goroutine for each new instance, and may feed its inputs until ctx ends, which it does
	// when the instance closes. The request is the one that opened the tab's first connection.
	Open func(ctx context.Context, tab Tab, r *http.Request)
	// OnError receives the error with which an extern stopped an instance, or a panic in Open. The default logs it.
	OnError func(error)
	Limits  Limits
}

// A Handler serves a program's page at whatever path it is mounted on, and runs one instance for each browser tab.
type Handler struct {
	program Program
	limits  Limits
	open    func(context.Context, *host.Instance, *http.Request) // or nil
	onError func(error)
	notice  string // if set, it is shown instead of a program

	life    context.Context
	end     context.CancelFunc
	running sync.WaitGroup // counts instances

	mu   sync.Mutex
	tabs map[string]*tab
}

// NewHandler serves p. The function gives the host's face on an instance.
func NewHandler[Tab any](p Program, cfg Config[Tab], face func(*host.Instance) Tab) *Handler {
	h := newHandler(p, cfg.Limits)
	if cfg.Open != nil {
		h.open = func(ctx context.Context, in *host.Instance, r *http.Request) { cfg.Open(ctx, face(in), r) }
	}
	if cfg.OnError != nil {
		h.onError = cfg.OnError
	}
	return h
}

// NewNotice serves a page that shows a text, such as a compiler's errors. When the Handler is closed, open pages go on
// to show whatever is served in its place.
func NewNotice(title, text string, limits Limits) *Handler {
	h := newHandler(Program{Name: title}, limits)
	h.notice = text
	return h
}

func newHandler(p Program, limits Limits) *Handler {
	limits.MaxInstances = cmp.Or(max(limits.MaxInstances, 0), defaultMaxInstances)
	limits.MaxMessage = cmp.Or(max(limits.MaxMessage, 0), defaultMaxMessage)
	limits.ResumeWithin = cmp.Or(max(limits.ResumeWithin, 0), defaultResumeWithin)
	h := &Handler{program: p, limits: limits, onError: func(err error) { log.Print(err) }, tabs: map[string]*tab{}}
	h.life, h.end = context.WithCancel(context.Background())
	return h
}

// Instances counts the instances that are open.
func (h *Handler) Instances() int {
	h.mu.Lock()
	defer h.mu.Unlock()
	return len(h.tabs)
}

// Close closes every instance and connection, which shutting down an http.Server does not do.
func (h *Handler) Close() {
	h.mu.Lock()
	h.end()
	h.mu.Unlock()
	h.running.Wait()
}

const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'"

// ServeHTTP picks what to serve by the query alone, so the page works under any path, stripped or not.
func (h *Handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Security-Policy", contentPolicy)
	w.Header().Set("X-Content-Type-Options", "nosniff")
	w.Header().Set("Cross-Origin-Resource-Policy", "same-origin")
	w.Header().Set("Cache-Control", "no-cache")
	switch part := r.URL.Query().Get("rizzo"); {
	case !h.allowsHost(r.Host):
		http.Error(w, "this page is not served under the name "+r.Host+"; allow it with --host, or with Limits.Hosts in Go", http.StatusForbidden)
	case r.Method != http.MethodGet && r.Method != http.MethodHead:
		w.Header().Set("Allow", "GET, HEAD")
		http.Error(w, "this page takes only GET and HEAD", http.StatusMethodNotAllowed)
	case h.life.Err() != nil:
		http.Error(w, errClosed.Error(), http.StatusServiceUnavailable)
	case part != "socket":
		serveFile(w, r, part, h.program.Name)
	case !sameOrigin(r):
		http.Error(w, "only the page itself may connect: the Origin header does not match the Host header", http.StatusForbidden)
	default:
		if s := upgrade(w, r); s != nil {
			defer context.AfterFunc(h.life, s.abort)()
			s.close(h.converse(s, r))
		}
	}
}

var errClosed = errors.New("the server is shutting down")

func (h *Handler) allowsHost(header string) bool {
	name, _, err := net.SplitHostPort(header)
	if err != nil {
		name = strings.Trim(header, "[]")
	}
	name = strings.ToLower(name)
	_, notAddress := netip.ParseAddr(name)
	return notAddress == nil || name == "localhost" || strings.HasSuffix(name, ".localhost") ||
		slices.ContainsFunc(h.limits.Hosts, func(allowed string) bool { return strings.EqualFold(allowed, name) })
}

func sameOrigin(r *http.Request) bool {
	origin, err := url.Parse(r.Header.Get("Origin"))
	return err == nil && origin.Host != "" && strings.EqualFold(origin.Host, r.Host)
}
