package lsp

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"
	"unicode/utf16"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/uri"
)

// The editor speaks plain JSON and counts positions by itself, so that it shares no mistake with the server.
type (
	object   = map[string]any
	position struct {
		Line      int `json:"line"`
		Character int `json:"character"`
	}
	extent   struct{ Start, End position }
	textEdit struct {
		Range   extent
		NewText string
	}
	problem struct {
		Range    extent
		Message  string
		Severity int
	}
)

type editor struct {
	t       *testing.T
	dir     string
	conn    jsonrpc2.Conn
	served  chan error
	buffers map[string]string // by URI
	version int

	mu        sync.Mutex
	problems  map[string][]problem // by URI
	reported  chan string          // the URI of each report
	versioned bool                 // some report had a version
}

func startEditor(t *testing.T) *editor {
	e := &editor{
		t: t, dir: filepath.Join(t.TempDir(), "my λ files"), served: make(chan error, 1),
		buffers: map[string]string{}, problems: map[string][]problem{}, reported: make(chan string, 1000),
	}
	e.check(os.Mkdir(e.dir, 0o777))
	requests, toServer := io.Pipe()
	answers, toClient := io.Pipe()
	go func() { e.served <- Serve(context.Background(), requests, toClient) }()
	e.conn = jsonrpc2.NewConn(jsonrpc2.NewHeaderStream(pipe{answers, toServer}))
	e.conn.Go(context.Background(), e.receive)
	t.Cleanup(func() {
		toServer.Close()
		toClient.Close()
	})
	return e
}

func (e *editor) check(err error) {
	e.t.Helper()
	if err != nil {
		e.t.Fatal(err)
	}
}

func (e *editor) receive(_ context.Context, req *jsonrpc2.Request) (any, error) {
	var report struct {
		URI         string
		Version     *int
		Diagnostics []problem
	}
	if err := json.Unmarshal(req.Params(), &report); err != nil || report.Diagnostics == nil {
		e.t.Errorf("unexpected %s %s", req.Method(), req.Params())
	}
	e.mu.Lock()
	e.problems[report.URI] = report.Diagnostics
	e.versioned = e.versioned || report.Version != nil
	e.mu.Unlock()
	e.reported <- report.URI
	return nil, nil
}

func (e *editor) call(method string, params, result any) error {
	var raw jsonrpc2.RawMessage
	if _, err := e.conn.Call(e.t.Context(), method, params, &raw); err != nil || result == nil || len(raw) == 0 {
		return err
	}
	return json.Unmarshal(raw, result)
}

func (e *editor) notify(method string, params any) {
	e.check(e.conn.Notify(e.t.Context(), method, params))
}

func (e *editor) uri(name string) string {
	if strings.HasPrefix(name, "untitled:") {
		return name
	}
	return string(uri.File(filepath.Join(e.dir, name)))
}

func (e *editor) text(u string) string {
	if text, ok := e.buffers[u]; ok {
		return text
	}
	data, err := os.ReadFile(uri.URI(u).FsPath())
	e.check(err)
	return string(data)
}

// set opens a buffer or changes it.
func (e *editor) set(u, text string) {
	e.version++
	if _, open := e.buffers[u]; open {
		e.notify("textDocument/didChange", object{"textDocument": object{"uri": u, "version": e.version}, "contentChanges": []object{{"text": text}}})
	} else {
		e.notify("textDocument/didOpen", object{"textDocument": object{"uri": u, "version": e.version, "languageId": "rizzo", "text": text}})
	}
	e.buffers[u] = text
}

// settle returns once the diagnostics of all changes so far have arrived.
func (e *editor) settle() {
	marker := fmt.Sprint("untitled:settle", e.version)
	e.set(marker, "")
	e.notify("textDocument/didClose", object{"textDocument": object{"uri": marker}})
	for timeout := time.After(time.Minute); ; {
		select {
		case u := <-e.reported:
			if u == marker {
				// A request waits for the rest of the report.
				e.check(e.call("textDocument/documentSymbol", object{"textDocument": object{"uri": marker}}, nil))
				return
			}
		case <-timeout:
			e.t.Fatal("no diagnostics came")
		}
	}
}

var lineEnd = regexp.MustCompile(`\r?\n`)

func positionAfter(text string) position {
	lines := lineEnd.Split(text, -1)
	return position{len(lines) - 1, len(utf16.Encode([]rune(lines[len(lines)-1])))}
}

func offsetOf(text string, at position) int {
	lines := strings.SplitAfter(text, "\n")
	return len(strings.Join(lines[:at.Line], "")) + len(string(utf16.Decode(utf16.Encode([]rune(lines[at.Line]))[:at.Character])))
}

// show gives a file's name and a line of it, with the range in «».
func (e *editor) show(u string, at extent) string {
	text := e.text(u)
	start, end := offsetOf(text, at.Start), offsetOf(text, at.End)
	marked := text[strings.LastIndexByte(text[:start], '\n')+1:start] + "«" + text[start:end] + "»" + text[end:]
	return filepath.Base(u) + ": " + strings.TrimSpace(lineEnd.Split(marked, 2)[0])
}

func (e *editor) apply(u string, edits []textEdit) {
	text := e.text(u)
	for i := len(edits) - 1; i >= 0; i-- {
		at := edits[i].Range
		text = text[:offsetOf(text, at.Start)] + edits[i].NewText + text[offsetOf(text, at.End):]
	}
	e.set(u, text)
}
