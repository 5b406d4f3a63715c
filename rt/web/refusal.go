package web

import (
	"log"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"
)

// Anyone can cause a refusal, and a page keeps trying. So within a period only so many are noted, and no repeats.
const (
	refusalPeriod = time.Minute
	maxRefusals   = 32
	maxOrigin     = 300
)

// refusals remembers why connections were refused. A browser hides that from a page, which must come back and ask.
type refusals struct {
	mu    sync.Mutex
	since time.Time
	noted []refusal
}

type refusal struct{ origin, reason string }

// refuse answers a request with an error, which it also logs and keeps.
func (rs *refusals) refuse(w http.ResponseWriter, r *http.Request, status int, reason error) {
	origin := r.Header.Get("Origin")
	if rs.note(refusal{strings.Clone(origin[:min(len(origin), maxOrigin)]), reason.Error()}) {
		logger := log.Default()
		if server, ok := r.Context().Value(http.ServerContextKey).(*http.Server); ok && server.ErrorLog != nil {
			logger = server.ErrorLog
		}
		logger.Print("rizzo: refused a request: ", strings.ReplaceAll(reason.Error(), "\n", " "))
	}
	http.Error(w, reason.Error(), status)
}

// note makes a refusal the latest, and reports whether it is news.
func (rs *refusals) note(r refusal) bool {
	rs.mu.Lock()
	defer rs.mu.Unlock()
	if time.Since(rs.since) > refusalPeriod {
		rs.since, rs.noted = time.Now(), nil
	}
	at := slices.Index(rs.noted, r)
	if at >= 0 {
		rs.noted = slices.Delete(rs.noted, at, at+1)
	} else if len(rs.noted) == maxRefusals {
		return false
	}
	rs.noted = append(rs.noted, r)
	return at < 0
}

// latest gives the reason for which a page of some origin was last refused, or "" if none is known.
func (rs *refusals) latest(origin string) string {
	rs.mu.Lock()
	defer rs.mu.Unlock()
	for _, r := range slices.Backward(rs.noted) {
		if r.origin == origin && time.Since(rs.since) <= refusalPeriod {
			return r.reason
		}
	}
	return ""
}
