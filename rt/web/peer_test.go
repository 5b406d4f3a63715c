package web

import (
	"bufio"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"
)

const testPatience = 20 * time.Second

// A peer is the page's end of a connection to a test's own server.
type peer struct {
	t    *testing.T
	conn net.Conn
	in   *bufio.Reader

	page     document
	instance string
	seq, ack int64
	notice   string
}

// handshake asks for a socket with these headers. The peer is nil if it is refused.
func handshake(t *testing.T, server *httptest.Server, hostName, origin string, headers ...string) (*peer, *http.Response) {
	t.Helper()
	conn, err := net.Dial("tcp", server.Listener.Addr().String())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close() })
	if err := conn.SetDeadline(time.Now().Add(testPatience)); err != nil {
		t.Fatal(err)
	}
	if origin != "" {
		origin = "Origin: " + origin + "\r\n"
	}
	for _, header := range headers {
		origin += header + "\r\n"
	}
	fmt.Fprintf(conn, "GET /?rizzo=socket HTTP/1.1\r\nHost: %s\r\n%sConnection: Upgrade\r\nUpgrade: websocket\r\n"+
		"Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==\r\n\r\n", hostName, origin)
	p := &peer{t: t, conn: conn, in: bufio.NewReader(conn), page: document{}}
	response, err := http.ReadResponse(p.in, nil)
	if err != nil {
		t.Fatal(err)
	}
	if response.StatusCode != http.StatusSwitchingProtocols {
		return nil, response
	}
	return p, response
}

// connect opens a tab, or resumes an instance, and reads the first message.
func connect(t *testing.T, server *httptest.Server, instance string) *peer {
	t.Helper()
	p, response := handshake(t, server, server.Listener.Addr().String(), server.URL)
	if p == nil {
		t.Fatal(response.Status)
	}
	p.write(finalBit|opText, encode(hello{instance}))
	p.next()
	p.seq = p.ack
	return p
}

func (p *peer) write(first byte, payload []byte) {
	frame := []byte{first, maskBit | byte(len(payload))}
	if len(payload) >= length16 {
		frame = binary.BigEndian.AppendUint64([]byte{first, maskBit | length64}, uint64(len(payload)))
	}
	mask := []byte{1, 2, 3, 4}
	frame = append(frame, mask...)
	for i, b := range payload {
		frame = append(frame, b^mask[i%len(mask)])
	}
	p.writeRaw(string(frame))
}

func (p *peer) writeRaw(data string) {
	if _, err := io.WriteString(p.conn, data); err != nil {
		p.t.Fatal(err)
	}
}

func (p *peer) readFrame() (op byte, payload []byte) {
	p.t.Helper()
	take := func(n uint64) []byte {
		data := make([]byte, n)
		if _, err := io.ReadFull(p.in, data); err != nil {
			p.t.Fatal(err)
		}
		return data
	}
	head := take(2)
	size := uint64(head[1])
	switch size {
	case length16:
		size = uint64(binary.BigEndian.Uint16(take(2)))
	case length64:
		size = binary.BigEndian.Uint64(take(8))
	}
	return head[0] & opBits, take(size)
}

// next reads and applies one message.
func (p *peer) next() {
	p.t.Helper()
	op, payload := p.readFrame()
	var message struct {
		Ack              int64
		Ops              json.RawMessage
		Instance, Notice string
	}
	if err := json.Unmarshal(payload, &message); op != opText || err != nil {
		p.t.Fatalf("got frame %d, %q", op, payload)
	}
	if p.notice = message.Notice; p.notice != "" {
		return
	}
	if p.ack = message.Ack; message.Instance != "" {
		p.instance = message.Instance
	}
	p.page.apply(p.t, message.Ops[1:len(message.Ops)-1], message.Instance != "")
}

// send gives a node a value, as a page that is up to date would, and waits for the answer.
func (p *peer) send(node int64, value any) {
	p.t.Helper()
	p.seq++
	e := event{Seq: p.seq, Node: node, Value: encode(value)}
	if shown := p.page[node]; shown != nil {
		e.Saw, _ = shown.props["value"].(string)
	}
	p.write(finalBit|opText, encode(e))
	for p.ack < p.seq {
		p.next()
	}
}

// closeFrame reads up to the server's close frame.
func (p *peer) closeFrame() (code uint16, reason string) {
	p.t.Helper()
	for {
		if op, payload := p.readFrame(); op == opClose {
			return binary.BigEndian.Uint16(payload), string(payload[2:])
		}
	}
}

// first gives the first element of a kind.
func (p *peer) first(kind string) *element { return p.page[0].all(kind)[0] }

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(testPatience); !holds(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("never happened:", what)
		}
	}
}
