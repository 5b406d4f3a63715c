package web

import (
	"cmp"
	"context"
	"errors"
	"io"
	"log"
	"net/http"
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
	// Hosts lists the names under which the page may be asked for. Localhost and IP addresses always may. Refusing
	// other names stops a hostile site from pointing its own name at this server. NAME:PORT, or a URL, gives the page's
	// exact address in the browser, from which it may then connect even if a proxy changes the Host header.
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
	defaultLanguage     = "en"
)

// A Config holds the options of a Handler. The zero Config is ready to use.
type Config[Tab any] struct {
	// Open is called on a new goroutine for each new instance, and may feed its inputs until ctx ends, which it does
	// when the instance closes. The request is the one that opened the tab's first connection.
	Open func(ctx context.Context, tab Tab, r *http.Request)
	// OnError receives the error with which an extern stopped an instance, or a panic in Open. The default logs it.
	OnError func(error)
	Limits  Limits
	// Language is the BCP 47 tag of the page's text, by which a screen reader pronounces it. The default is "en".
	Language string
}

// A Handler serves a program's page at whatever path it is mounted on, and runs one instance for each browser tab.
type Handler struct {
	program Program
	limits  Limits
	open    func(context.Context, *host.Instance, *http.Request) // or nil
	onError func(error)
	notice  string  // if set, it is shown instead of a program
	carrier carrier // nil except under "rizzo2go serve"

	language string
	hosts    hosts
	refusals refusals

	life    context.Context
	end     context.CancelFunc
	running sync.WaitGroup // counts instances

	mu      sync.Mutex
	tabs    map[string]*tab
	sockets map[*socket]bool // nil once the handler has hung up
}

// NewHandler serves p. The function gives the host's face on an instance.
func NewHandler[Tab any](p Program, cfg Config[Tab], face func(*host.Instance) Tab) *Handler {
	h := newHandler(p, cfg.Limits)
	h.language = cfg.Language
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
	h.sockets = map[*socket]bool{}
	for _, text := range limits.Hosts {
		h.hosts = append(h.hosts, parseSite(text))
	}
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
	h.hangUp()
	h.mu.Lock()
	h.end()
	h.mu.Unlock()
	h.running.Wait()
}

// hangUp tells every tab that the server is going away, and waits at most closeWait for that to be sent.
func (h *Handler) hangUp() {
	h.mu.Lock()
	sockets := h.sockets
	h.sockets = nil
	h.mu.Unlock()
	var told sync.WaitGroup
	for s := range sockets {
		told.Add(1)
		go func() {
			defer told.Done()
			time.AfterFunc(closeWait, s.abort)
			_ = s.writeClose(errGoingAway) // it has gone already
		}()
	}
	told.Wait()
}

const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'"

// ServeHTTP picks what to serve by the query alone, so the page works under any path, stripped or not.
func (h *Handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Security-Policy", contentPolicy)
	w.Header().Set("X-Content-Type-Options", "nosniff")
	w.Header().Set("Cross-Origin-Resource-Policy", "same-origin")
	w.Header().Set("Cache-Control", "no-cache")
	query := r.URL.Query()
	switch part, badHost := query.Get("rizzo"), h.hosts.checkHost(r); {
	case badHost != nil:
		h.refusals.refuse(w, r, http.StatusForbidden, badHost)
	case r.Method != http.MethodGet && r.Method != http.MethodHead:
		w.Header().Set("Allow", "GET, HEAD")
		http.Error(w, "this page takes only GET and HEAD", http.StatusMethodNotAllowed)
	case h.life.Err() != nil:
		http.Error(w, errClosed.Error(), http.StatusServiceUnavailable)
	case part == "socket":
		h.connect(w, r)
	case part == "why":
		w.Header().Set("Content-Type", "text/plain; charset=utf-8")
		_, _ = io.WriteString(w, h.refusals.latest(query.Get("origin"))) // nobody is left to tell
	default:
		serveFile(w, r, part, h.program.Name, cmp.Or(h.language, defaultLanguage))
	}
}

var (
	errClosed    = errors.New("the server is shutting down")
	errGoingAway = &violation{closeGoingAway, errClosed.Error()}
)

// connect serves a request for a WebSocket, to the end of the connection.
func (h *Handler) connect(w http.ResponseWriter, r *http.Request) {
	if err := h.hosts.checkOrigin(r); err != nil {
		h.refusals.refuse(w, r, http.StatusForbidden, err)
		return
	}
	s, status, err := upgrade(w, r)
	if err != nil {
		h.refusals.refuse(w, r, status, err)
		return
	}
	h.mu.Lock()
	hungUp := h.sockets == nil
	if !hungUp {
		h.sockets[s] = true
	}
	h.mu.Unlock()
	if hungUp {
		s.close(errGoingAway)
		return
	}
	s.close(h.converse(s, r))
	h.mu.Lock()
	delete(h.sockets, s)
	h.mu.Unlock()
}
