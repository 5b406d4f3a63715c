package web

import (
	"bufio"
	"bytes"
	"crypto/sha1"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"net"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode/utf8"
)

// This file is the server's side of RFC 6455, as far as the page needs it: text messages, without extensions.

const (
	opContinue = 0x0
	opText     = 0x1
	opBinary   = 0x2
	opClose    = 0x8
	opPing     = 0x9
	opPong     = 0xA

	finalBit, reservedBits, opBits = 0x80, 0x70, 0x0F
	maskBit, lengthBits            = 0x80, 0x7F
	length16, length64             = 126, 127
	maxControlPayload              = 125

	closeNormal    = 1000
	closeGoingAway = 1001
	closeProtocol  = 1002
	closeNotText   = 1003
	closeBadData   = 1007
	closeTooBig    = 1009

	keySize    = 16
	acceptSalt = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11"
)

const (
	heartbeat = 20 * time.Second
	// patience is how long a peer may send nothing, or take nothing, before its connection counts as broken.
	patience   = 3 * heartbeat
	closeWait  = time.Second
	writeChunk = 64 << 10
)

// A socket is one WebSocket connection. One goroutine may read while others write.
type socket struct {
	conn    net.Conn
	in      *bufio.Reader
	writing sync.Mutex
	closing bool // a close frame has been sent, which nothing may follow; guarded by writing
}

// A violation ends a connection with a code and a reason. Most are messages that the page would never send.
type violation struct {
	code   uint16
	reason string
}

func (v *violation) Error() string { return v.reason }

// upgrade takes over the connection of a request, or gives the status and the reason with which to refuse it.
func upgrade(w http.ResponseWriter, r *http.Request) (s *socket, status int, err error) {
	key := r.Header.Get("Sec-WebSocket-Key")
	if !hasToken(r, "Upgrade", "websocket") || !hasToken(r, "Connection", "upgrade") || r.Header.Get("Sec-WebSocket-Version") != "13" {
		w.Header().Set("Upgrade", "websocket")
		w.Header().Set("Sec-WebSocket-Version", "13")
		return nil, http.StatusUpgradeRequired, errors.New("the request did not arrive as a WebSocket.\n" +
			"A proxy must pass on the Upgrade and Connection headers " +
			"(in nginx: proxy_http_version 1.1; proxy_set_header Upgrade $http_upgrade; proxy_set_header Connection upgrade)")
	}
	if nonce, err := base64.StdEncoding.DecodeString(key); err != nil || len(nonce) != keySize || r.Method != http.MethodGet {
		return nil, http.StatusBadRequest, errors.New("a WebSocket opens with a GET that has a valid Sec-WebSocket-Key")
	}
	conn, buffered, err := http.NewResponseController(w).Hijack()
	if err != nil {
		return nil, http.StatusInternalServerError,
			fmt.Errorf("cannot open a WebSocket; middleware that wraps the ResponseWriter needs an Unwrap method: %w", err)
	}
	// What middleware has set goes out too, except for promises about a body or the socket that we would not keep.
	header := w.Header().Clone()
	for _, name := range []string{"Content-Length", "Content-Encoding", "Transfer-Encoding", "Sec-WebSocket-Extensions", "Sec-WebSocket-Protocol"} {
		header.Del(name)
	}
	sum := sha1.Sum([]byte(key + acceptSalt))
	header.Set("Upgrade", "websocket")
	header.Set("Connection", "Upgrade")
	header.Del("Sec-WebSocket-Accept")
	var response bytes.Buffer
	fmt.Fprintf(&response, "HTTP/1.1 101 Switching Protocols\r\nSec-WebSocket-Accept: %s\r\n", base64.StdEncoding.EncodeToString(sum[:]))
	// If these fail, so does the first read.
	_ = header.Write(&response)
	_ = conn.SetWriteDeadline(time.Now().Add(patience))
	_, _ = conn.Write(append(response.Bytes(), "\r\n"...))
	return &socket{conn: conn, in: buffered.Reader}, http.StatusSwitchingProtocols, nil
}

// hasToken reports whether a header that is a list has an item.
func hasToken(r *http.Request, header, token string) bool {
	items := strings.Split(strings.Join(r.Header.Values(header), ","), ",")
	return slices.ContainsFunc(items, func(item string) bool { return strings.EqualFold(strings.TrimSpace(item), token) })
}

// read gives the next message, of at most limit bytes.
func (s *socket) read(limit int) ([]byte, error) {
	var message []byte
	for started := false; ; {
		if err := s.conn.SetReadDeadline(time.Now().Add(patience)); err != nil {
			return nil, err
		}
		first, payload, err := s.readFrame(limit-len(message), limit)
		if err != nil {
			return nil, err
		}
		switch op := first & opBits; {
		case op == opClose && len(payload) == 1:
			return nil, &violation{closeProtocol, "the code in a close frame must be whole"}
		case op == opClose:
			return nil, io.EOF
		case op == opPing:
			if err := s.write(opPong, payload); err != nil {
				return nil, err
			}
		case op == opPong:
		case op == opText && !started, op == opContinue && started:
			message, started = append(message, payload...), true
			if first&finalBit == 0 {
				continue
			}
			if !utf8.Valid(message) {
				return nil, &violation{closeBadData, "a message must be UTF-8"}
			}
			return message, nil
		case op == opBinary && !started:
			return nil, &violation{closeNotText, "only text messages are accepted"}
		default:
			return nil, &violation{closeProtocol, "a frame is of an unknown kind, or out of place"}
		}
	}
}

// readFrame gives a frame's first byte and its payload. Room is what is left of a message's limit.
func (s *socket) readFrame(room, limit int) (first byte, payload []byte, err error) {
	var head [2]byte
	if _, err := io.ReadFull(s.in, head[:]); err != nil {
		return 0, nil, err
	}
	if head[0]&reservedBits != 0 || head[1]&maskBit == 0 {
		return 0, nil, &violation{closeProtocol, "a frame must be masked and use no extension"}
	}
	size := uint64(head[1] & lengthBits)
	switch size {
	case length16:
		var short uint16
		err = binary.Read(s.in, binary.BigEndian, &short)
		size = uint64(short)
	case length64:
		err = binary.Read(s.in, binary.BigEndian, &size)
	}
	switch isControl := head[0]&opClose != 0; {
	case err != nil:
		return 0, nil, err
	case isControl && (size > maxControlPayload || head[0]&finalBit == 0):
		return 0, nil, &violation{closeProtocol, "a control frame must be short and whole"}
	case !isControl && size > uint64(room):
		return 0, nil, &violation{closeTooBig, fmt.Sprintf("a message may be at most %d bytes", limit)}
	}
	const maskSize = 4
	var frame bytes.Buffer // grows with what arrives, not with what is promised
	if _, err := io.CopyN(&frame, s.in, maskSize+int64(size)); err != nil {
		return 0, nil, err
	}
	mask, payload := frame.Next(maskSize), frame.Bytes()
	for i := range payload {
		payload[i] ^= mask[i%maskSize]
	}
	return head[0], payload, nil
}

// write sends one frame. It fails once the peer has stopped taking data.
func (s *socket) write(op byte, payload []byte) error {
	frame := []byte{finalBit | op}
	switch size := len(payload); {
	case size < length16:
		frame = append(frame, byte(size))
	case size <= math.MaxUint16:
		frame = binary.BigEndian.AppendUint16(append(frame, length16), uint16(size))
	default:
		frame = binary.BigEndian.AppendUint64(append(frame, length64), uint64(size))
	}
	s.writing.Lock()
	defer s.writing.Unlock()
	if s.closing {
		return nil
	}
	s.closing = op == opClose
	for chunk := range slices.Chunk(append(frame, payload...), writeChunk) {
		if err := s.conn.SetWriteDeadline(time.Now().Add(patience)); err != nil {
			return err
		}
		if _, err := s.conn.Write(chunk); err != nil {
			return err
		}
	}
	return nil
}

// close ends the connection soon, whatever the peer does, and tells it the cause if that is a violation. Nothing else
// may be reading.
func (s *socket) close(cause error) {
	defer s.abort()
	defer time.AfterFunc(closeWait, s.abort).Stop()
	if s.writeClose(cause) == nil && !errors.Is(cause, io.EOF) {
		// Closing with input unread would reset the connection, and the peer could lose our last words.
		_, _ = io.Copy(io.Discard, s.in)
	}
}

func (s *socket) writeClose(cause error) error {
	why := &violation{code: closeNormal}
	errors.As(cause, &why)
	return s.write(opClose, append(binary.BigEndian.AppendUint16(nil, why.code), why.reason...))
}

// abort breaks the connection, which ends any read or write.
func (s *socket) abort() { s.conn.Close() }
