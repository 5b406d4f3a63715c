package lsp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"rizzo2go/internal/driver"
)

type phase uint8

const (
	starting phase = iota
	running
	shutDown
)

type server struct {
	protocol.UnimplementedServer
	client protocol.Client
	exited chan struct{}
	follow func(pid int) // makes Serve end with a process

	mu    sync.Mutex // held for each message, and while diagnostics are worked out
	phase phase
	*workspace
	reporter
	can abilities
}

// Serve talks to one client until it exits, or in or ctx ends. It is an error to exit without a shutdown request.
func Serve(ctx context.Context, in io.Reader, out io.Writer) error {
	life, end := context.WithCancelCause(ctx)
	defer end(nil)
	conn := jsonrpc2.NewConn(newStream(in, out), jsonrpc2.WithCodec(codec{}))
	s := &server{client: protocol.ClientDispatcher(conn), exited: make(chan struct{}), workspace: newWorkspace()}
	s.follow = func(pid int) { go cancelAfter(life, pid, end) }
	conn.Go(ctx, s.guard(checked(protocol.ServerHandler(s, jsonrpc2.MethodNotFoundHandler))))

	var err error
	select {
	case <-conn.Done():
		err = conn.Err()
	case <-life.Done():
		return context.Cause(life) // without the lock, whose holder may be stuck writing to an editor that has gone
	case <-s.exited:
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	select {
	case <-s.exited:
		if s.phase != shutDown {
			err = errors.New("the editor asked the language server to exit before it had shut it down")
		}
	default:
	}
	s.phase = shutDown
	return err
}

// guard keeps to the protocol's life cycle, and keeps the connection alive after a fault in one message.
func (s *server) guard(handle jsonrpc2.Handler) jsonrpc2.Handler {
	return func(ctx context.Context, req *jsonrpc2.Request) (result any, err error) {
		s.mu.Lock()
		defer s.mu.Unlock()
		switch method := req.Method(); {
		case method == protocol.MethodExit:
			return nil, s.Exit(ctx)
		case s.phase == starting && method != protocol.MethodInitialize:
			err = jsonrpc2.NewError(jsonrpc2.Code(protocol.ErrorCodesServerNotInitialized), "the server is not initialized")
		case s.phase == shutDown:
			err = jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server has been shut down")
		case s.phase == running && method == protocol.MethodInitialize:
			err = jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is already initialized")
		default:
			err = driver.Guard(func() (err error) {
				result, err = handle(ctx, req)
				result = s.can.fit(result)
				return err
			})
			if err != nil && !req.IsCall() && !errors.Is(err, jsonrpc2.ErrMethodNotFound) {
				s.log(ctx, fmt.Errorf("%s: %w", method, err))
			}
		}
		if !req.IsCall() {
			return nil, nil // a notification has no answer, and an error would end the connection
		}
		return result, err
	}
}

func (s *server) log(ctx context.Context, err error) {
	// If the log cannot be written the connection has gone, and Serve reports that.
	_ = s.client.LogMessage(ctx, &protocol.LogMessageParams{Type: protocol.MessageTypeError, Message: err.Error()})
}

// refusal is an answer that the editor shows to the user.
func refusal(format string, args ...any) error {
	return jsonrpc2.Errorf(jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed), format, args...)
}

// Initialize says what the server can do.
func (s *server) Initialize(_ context.Context, params *protocol.InitializeParams) (*protocol.InitializeResult, error) {
	s.phase, s.folders = running, foldersOf(params)
	s.can = abilitiesOf(params.Capabilities)
	if !s.can.diagnosticVersions {
		s.client = unversioned{s.client}
	}
	// An editor that cannot be seen now is outside our container, or on another machine.
	if pid := int(orZero(params.ProcessID)); pid > 0 && isRunning(pid) {
		s.follow(pid)
	}
	yes := protocol.Boolean(true)
	var rename protocol.RenameProvider = yes
	if s.can.prepareRename {
		rename = &protocol.RenameOptions{PrepareProvider: new(true)}
	}
	return &protocol.InitializeResult{
		ServerInfo: protocol.ServerInfo{Name: "rizzo2go"},
		Capabilities: protocol.ServerCapabilities{
			TextDocumentSync:           &protocol.TextDocumentSyncOptions{OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindFull), Save: yes},
			CompletionProvider:         &protocol.CompletionOptions{TriggerCharacters: []string{".", "/", `"`}},
			RenameProvider:             rename,
			HoverProvider:              yes,
			DefinitionProvider:         yes,
			ReferencesProvider:         yes,
			DocumentHighlightProvider:  yes,
			DocumentSymbolProvider:     yes,
			DocumentFormattingProvider: yes,
		},
	}, nil
}

// Initialized asks to hear of changes to files that are imported but not open.
func (s *server) Initialized(ctx context.Context, _ *protocol.InitializedParams) error {
	if !s.can.watchFiles {
		return nil
	}
	ctx = jsonrpc2.DetachContext(ctx)
	go func() { // the answer is read by the goroutine that runs this method
		err := s.client.RegisterCapability(ctx, &protocol.RegistrationParams{Registrations: []protocol.Registration{{
			ID:              "sources",
			Method:          protocol.MethodWorkspaceDidChangeWatchedFiles,
			RegisterOptions: protocol.LSPAny(`{"watchers":[{"globPattern":"**/*.rizzo"}]}`),
		}}})
		if err != nil {
			s.log(ctx, err)
		}
	}()
	return nil
}

// Shutdown leaves only Exit to be handled.
func (s *server) Shutdown(context.Context) error {
	s.phase = shutDown
	return nil
}

// Exit ends Serve.
func (s *server) Exit(context.Context) error {
	select {
	case <-s.exited:
	default:
		close(s.exited)
	}
	return nil
}

// codec is the protocol's JSON. Its own constructor of connections would handle messages out of order.
type codec struct{}

func (codec) Marshal(v any) ([]byte, error) { return protocol.Marshal(v) }

func (codec) Unmarshal(data []byte, v any) error { return protocol.Unmarshal(data, v) }
