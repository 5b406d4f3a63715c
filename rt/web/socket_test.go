package web

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"net"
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
			message, err := s.read(limit, patience)
			if err != nil {
				return
			}
			if len(message) > limit {
				t.Fatalf("read %q", message)
			}
		}
	})
}
