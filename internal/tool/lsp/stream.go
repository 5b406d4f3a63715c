package lsp

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"go.lsp.dev/jsonrpc2"
)

// maxBody is far above any source file, so a greater length is a mistake and not worth waiting for.
const maxBody = 1 << 28

// A stream answers what is not a message with an error, and reads on. The library's own would end the connection.
type stream struct {
	jsonrpc2.Stream // for writing
	in              *bufio.Reader
	lost            bool // the last frame was bad, so what comes before the next header is the rest of it
}

func newStream(in io.Reader, out io.Writer) *stream {
	return &stream{Stream: jsonrpc2.NewHeaderStream(pipe{in, out}), in: bufio.NewReader(in)}
}

// A pipe is standard input and output, which the server does not own and so does not close.
type pipe struct {
	io.Reader
	io.Writer
}

func (pipe) Close() error { return nil }

// Read gives the next good message.
func (s *stream) Read(ctx context.Context) (jsonrpc2.Message, int64, error) {
	for {
		var id jsonrpc2.ID
		body, err := s.readFrame()
		if err == nil {
			var message jsonrpc2.Message
			if message, err = jsonrpc2.DecodeMessage(body); err == nil {
				return message, int64(len(body)), nil
			}
			id, err = idOf(body), jsonrpc2.NewError(jsonrpc2.InvalidRequest,
				`a message must be one JSON object, with "jsonrpc": "2.0" and a method, a result or an error`)
		}
		if _, answerable := errors.AsType[*jsonrpc2.Error](err); !answerable {
			return nil, 0, err
		}
		if _, err := s.Write(ctx, jsonrpc2.NewResponse(id, nil, err)); err != nil {
			return nil, 0, err
		}
	}
}

// readFrame gives a body that is JSON.
func (s *stream) readFrame() ([]byte, error) {
	length, err := s.readHeader()
	if err != nil {
		return nil, err
	}
	body, err := io.ReadAll(io.LimitReader(s.in, length))
	switch {
	case err != nil:
		return nil, err
	case int64(len(body)) < length:
		return nil, errors.New("the input ended in the middle of a message")
	case json.Valid(body):
		s.lost = false
		return body, nil
	}
	first := json.NewDecoder(bytes.NewReader(body))
	if err := first.Decode(new(json.RawMessage)); err != nil {
		return nil, s.badFrame("the body is not JSON: " + err.Error())
	}
	// If the length was too great, the rest is the start of the next message.
	s.in = bufio.NewReader(io.MultiReader(bytes.NewReader(body[first.InputOffset():]), s.in))
	return nil, s.badFrame("the body goes on after its JSON value")
}

var (
	lengthField = regexp.MustCompile(`(?i)content-length:\s*(\d+)$`) // the rest of a bad frame may come before it
	otherField  = regexp.MustCompile(`^[\w-]+:`)
)

func (s *stream) readHeader() (length int64, err error) {
	length = -1
	for begun := false; ; {
		line, err := s.in.ReadString('\n')
		if err != nil {
			return 0, err
		}
		line = strings.TrimSpace(line)
		switch field := lengthField.FindStringSubmatch(line); {
		case field != nil:
			length, _ = strconv.ParseInt(field[1], 10, 64) // too many digits give the greatest number
		case line == "" && 0 <= length && length <= maxBody:
			return length, nil
		case line == "" && begun, line != "" && length < 0 && !s.lost && !otherField.MatchString(line):
			return 0, s.badFrame("a message must start with a Content-Length header that gives the bytes in its body")
		}
		begun = line != ""
	}
}

func (s *stream) badFrame(reason string) error {
	s.lost = true
	return jsonrpc2.NewError(jsonrpc2.ParseError, reason)
}

// idOf gives the id of a request that is wrong in some other way, so that its sender does not wait for ever.
func idOf(body []byte) jsonrpc2.ID {
	var message struct{ ID, Result, Error any }
	if json.Unmarshal(body, &message) == nil && message.Result == nil && message.Error == nil {
		switch id := message.ID.(type) {
		case string:
			return jsonrpc2.NewStringID(id)
		case float64:
			if id == float64(int64(id)) {
				return jsonrpc2.NewNumberID(int64(id))
			}
		}
	}
	return jsonrpc2.ID{}
}
