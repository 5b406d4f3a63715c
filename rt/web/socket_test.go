package web

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"testing"
	"testing/synctest"
	"time"
)

func TestOnlyASilentPeerIsDropped(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		server, client := net.Pipe()
		s, p := &socket{conn: server, in: bufio.NewReader(server)}, &peer{t: t, conn: client, in: bufio.NewReader(client)}
		defer s.abort()
		ended := make(chan error)
		go func() { ended <- s.exchange(nil, func() []byte { return []byte("{}") }, 100, ignore) }()
		for pings := 0; pings < 10; {
			if op, _ := p.readFrame(); op == opPing {
				p.write(finalBit|opPong, nil)
				pings++
			}
		}
		lastWord := time.Now()
		if err := <-ended; !errors.Is(err, os.ErrDeadlineExceeded) && !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("the connection ended with %v", err)
		}
		if silence := time.Since(lastWord); silence < patience || silence > patience+closeWait {
			t.Errorf("the connection ended after %v of silence", silence)
		}
	})
}

func TestPongsDoNotPutOffTheHello(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		server, client := net.Pipe()
		go func() {
			for range 100 {
				if _, err := io.WriteString(client, "\x8a\x80mask"); err == nil {
					time.Sleep(time.Second)
				}
			}
		}()
		start := time.Now()
		_, err := (&socket{conn: server, in: bufio.NewReader(server)}).readHello()
		if waited := time.Since(start); err == nil || waited != helloWait {
			t.Errorf("got %v after %v", err, waited)
		}
		server.Close()
		time.Sleep(time.Second)
	})
}

func TestBadHandshakesAreRefused(t *testing.T) {
	for _, c := range []struct {
		method, header, value string
		want                  int
	}{
		{"GET", "Upgrade", "h2c", http.StatusUpgradeRequired},
		{"GET", "Connection", "keep-alive", http.StatusUpgradeRequired},
		{"GET", "Sec-WebSocket-Version", "8", http.StatusUpgradeRequired},
		{"GET", "Sec-WebSocket-Key", "c2hvcnQ=", http.StatusBadRequest},
		{"HEAD", "Upgrade", "websocket", http.StatusBadRequest},
		{"GET", "Connection", "keep-alive, Upgrade", http.StatusInternalServerError}, // valid, but a recorder cannot be hijacked
	} {
		w, r := httptest.NewRecorder(), httptest.NewRequest(c.method, "/", nil)
		r.Header.Set("Upgrade", "WebSocket")
		r.Header.Set("Connection", "Upgrade")
		r.Header.Set("Sec-WebSocket-Version", "13")
		r.Header.Set("Sec-WebSocket-Key", "dGhlIHNhbXBsZSBub25jZQ==")
		r.Header.Set(c.header, c.value)
		if _, status, err := upgrade(w, r); status != c.want || err == nil {
			t.Errorf("%+v: got %d, %v", c, status, err)
		}
	}
}

// A sink is a connection that takes anything.
type sink struct{ net.Conn }

func (sink) Write(data []byte) (int, error)   { return len(data), nil }
func (sink) SetReadDeadline(time.Time) error  { return nil }
func (sink) SetWriteDeadline(time.Time) error { return nil }

func FuzzMessagesStayWithinTheLimit(f *testing.F) {
	f.Add([]byte("\x01\x82mask..\x89\x80mask\x80\xfe\x00\x01mask."))
	f.Add([]byte("\x01\x83mask...\x80\x83mask..."))
	f.Fuzz(func(t *testing.T, data []byte) {
		const limit = 4
		s := &socket{conn: sink{}, in: bufio.NewReader(bytes.NewReader(data))}
		for {
			message, err := s.read(limit)
			if err != nil {
				return
			}
			if len(message) > limit {
				t.Fatalf("read %q", message)
			}
		}
	})
}
