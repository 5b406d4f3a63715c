package web

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestHostAndOriginAreChecked(t *testing.T) {
	h, server := serveForm(t, config{Limits: Limits{Hosts: []string{"App.example", "port.example:8443", "https://url.example/app/", "[::1]:81"}}})
	for _, c := range []struct {
		host, origin, header string
		allowed              bool
	}{
		{"localhost:80", "http://localhost:80", "", true},
		{"127.0.0.1", "http://127.0.0.1", "", true},
		{"[::1]:8080", "http://[::1]:8080", "", true},
		{"app.example", "https://app.example", "", true},
		{"app.example:443", "https://app.example", "", true},
		{"other.example", "http://other.example", "", false},
		{"localhost.example", "http://localhost.example", "", false},
		{"127.0.0.1.example", "http://127.0.0.1.example", "", false},
		{"localhost:80", "http://other.example", "", false},
		{"localhost:80", "http://localhost:81", "", false},
		{"localhost:80", "null", "", false},
		{"localhost:80", "", "", false},
		{"app.example:443", "http://app.example", "", false},
		{"app.example:8080", "https://app.example", "", false},

		// The Host header has lost its port, or names the server behind the proxy.
		{"app.example", "http://app.example:8443", "", false},
		{"localhost", "http://localhost:3000", "", false},
		{"localhost:80", "https://app.example", "", false},
		{"app.example", "http://app.example:8443", "X-Forwarded-Port: 8443", true},
		{"app.example", "http://app.example:3000", "X-Forwarded-Port: 8443", false},
		{"localhost:80", "https://app.example", "X-Forwarded-Host: app.example, inner", true},
		{"localhost:80", "https://app.example:8443", `Forwarded: proto=https;host="app.example:8443"`, true},
		{"localhost:80", "https://app.example:3000", "X-Forwarded-Host: app.example", false},
		{"localhost:80", "http://other.example", "X-Forwarded-Host: other.example", false},
		{"other.example", "http://app.example", "X-Forwarded-Host: app.example", false},
		{"app.example", "https://app.example:8443", "Sec-Fetch-Site: same-origin", true},
		{"app.example", "https://app.example:3000", "Sec-Fetch-Site: same-site", false},
		{"localhost:80", "https://other.example", "Sec-Fetch-Site: same-origin", false},

		// The exact address has been given.
		{"port.example:8443", "https://port.example:8443", "", true},
		{"port.example", "https://PORT.example:8443", "", true},
		{"localhost:80", "https://port.example:8443", "", true},
		{"localhost:80", "https://url.example", "", true},
		{"localhost:80", "http://[::1]:81", "", true},
		{"localhost:80", "http://url.example", "", false},
		{"port.example", "https://port.example", "", false},
		{"port.example:8443", "https://port.example:3000", "", false},
		{"port.example:3000", "https://port.example:3000", "", false},
		{"other.example", "https://port.example:8443", "", false},
	} {
		p, response := handshake(t, server, c.host, c.origin, cmp.Or(c.header, "X-Other: 1"))
		if (p != nil) != c.allowed || p == nil && response.StatusCode != http.StatusForbidden {
			t.Errorf("Host %q with Origin %q and %q got %s", c.host, c.origin, c.header, response.Status)
		}
		// The key and its answer are the example of RFC 6455.
		if got := response.Header.Get("Sec-WebSocket-Accept"); p != nil && got != "s3pPLMBiTxaQ9kYGzzhZRbK+xOo=" {
			t.Errorf("the handshake's answer is %q", got)
		}
	}
	if n := h.Instances(); n != 0 {
		t.Errorf("%d instances started without a hello", n)
	}
}

func TestARefusalIsLoggedOnceAndToldToItsPage(t *testing.T) {
	h, _ := serveForm(t, config{OnError: func(err error) { t.Error("a stranger can cause a call of OnError:", err) }})
	server, logged := serveLogged(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("X-Wrap") != "" {
			w = struct{ http.ResponseWriter }{w}
		}
		h.ServeHTTP(w, r)
	}))
	why := func(origin string) string {
		response, err := server.Client().Get(server.URL + "?rizzo=why&origin=" + origin)
		if err != nil {
			t.Fatal(err)
		}
		defer response.Body.Close()
		reason, _ := io.ReadAll(response.Body)
		return string(reason)
	}
	for _, c := range []struct{ host, header, want string }{
		{"localhost", "X-Other: 1", `allow "localhost:81" with --host`},
		{"other.example", "X-Other: 1", `under the name "other.example"`},
		{"localhost:81", "X-Wrap: 1", "Unwrap"},
	} {
		for range 3 {
			handshake(t, server, c.host, "http://localhost:81", c.header)
		}
		if len(logged) != 1 {
			t.Fatalf("%q was logged %d times", c.want, len(logged))
		}
		if line, told := <-logged, why("http://localhost:81"); !strings.Contains(line, c.want) || !strings.Contains(told, c.want) {
			t.Errorf("logged %q and told %q, want %q", line, told, c.want)
		}
	}
	if told := why("http://localhost:82"); told != "" {
		t.Errorf("another page was told %q", told)
	}
	for i := range 2 * maxRefusals {
		handshake(t, server, "localhost", fmt.Sprint("http://other.example:", i))
	}
	if len(logged) > maxRefusals {
		t.Errorf("%d lines were logged", len(logged))
	}
}

func TestHeadersFromMiddlewareGoOutWithTheHandshake(t *testing.T) {
	h, _ := serveForm(t, config{})
	server, _ := serveLogged(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		http.SetCookie(w, &http.Cookie{Name: "a", Value: "1"})
		http.SetCookie(w, &http.Cookie{Name: "b", Value: "2"})
		w.Header().Set("X-Request-Id", "7\r\nX-Split: 1")
		w.Header().Set("Content-Encoding", "gzip")
		w.Header().Set("Connection", "close")
		h.ServeHTTP(w, r)
	}))
	_, response := handshake(t, server, "localhost", "http://localhost")
	if got := response.Header; !slices.Equal(got["Set-Cookie"], []string{"a=1", "b=2"}) || got.Get("X-Request-Id") == "" ||
		got.Get("X-Split") != "" || got.Get("Content-Encoding") != "" || !slices.Equal(got["Connection"], []string{"Upgrade"}) {
		t.Errorf("got %s with %v", response.Status, got)
	}
	connect(t, server, "").first("textfield")
}

func TestCloseSaysThatTheServerIsGoingAway(t *testing.T) {
	form, server := serveForm(t, config{})
	notice := NewNotice("errors", "none", Limits{})
	noticeServer, _ := serveLogged(t, notice)
	silent, _ := handshake(t, server, "localhost", "http://localhost")
	peers := []*peer{silent, connect(t, server, ""), connect(t, noticeServer, "")}
	form.Close()
	notice.Close()
	for _, p := range peers {
		if code, reason := p.closeFrame(); code != closeGoingAway || !strings.Contains(reason, "shutting down") {
			t.Errorf("closed with %d %q", code, reason)
		}
		if rest, err := io.ReadAll(p.in); len(rest) > 0 || err != nil {
			t.Errorf("after the close frame came %q and %v", rest, err)
		}
	}
}

func TestOnlyAStaleSocketIsReplaced(t *testing.T) {
	dir := t.TempDir()
	path, file := filepath.Join(dir, "s"), filepath.Join(dir, "f")
	ended, end := context.WithCancel(t.Context())
	end()
	try := func(path, want string) {
		t.Helper()
		if err := Serve(ended, "unix:"+path, http.NotFoundHandler(), io.Discard, io.Discard); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	old, err := net.ListenUnix("unix", &net.UnixAddr{Name: path})
	if err != nil {
		t.Fatal(err)
	}
	try(path, "another process is listening")
	old.SetUnlinkOnClose(false) // as when it is killed
	old.Close()
	try(path, "<nil>")

	if err := os.WriteFile(file, []byte("kept"), 0o666); err != nil {
		t.Fatal(err)
	}
	try(file, "not a socket")
	if data, err := os.ReadFile(file); string(data) != "kept" {
		t.Errorf("the file has %q: %v", data, err)
	}
}
