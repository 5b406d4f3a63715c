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

	mu    sync.Mutex // held for each message, and while diagnostics are worked out
	phase phase
	*workspace
	reporter

	canWatch bool // the client can report changes to files
}

// Serve talks to one client until it exits or in ends. It is an error to exit without a shutdown request.
func Serve(ctx context.Context, in io.Reader, out io.Writer) error {
	conn := jsonrpc2.NewConn(jsonrpc2.NewHeaderStream(pipe{in, out}), jsonrpc2.WithCodec(codec{}))
	s := &server{client: protocol.ClientDispatcher(conn), exited: make(chan struct{}), workspace: newWorkspace()}
	conn.Go(ctx, s.guard(protocol.ServerHandler(s, jsonrpc2.MethodNotFoundHandler)))

	var err error
	select {
	case <-conn.Done():
		err = conn.Err()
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
			return handle(ctx, req)
		case s.phase == starting && method != protocol.MethodInitialize:
			err = jsonrpc2.NewError(jsonrpc2.Code(protocol.ErrorCodesServerNotInitialized), "the server is not initialized")
		case s.phase == shutDown:
			err = jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server has been shut down")
		default:
			err = driver.Guard(func() (err error) {
				result, err = handle(ctx, req)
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
	s.phase = running
	s.learn(params.Capabilities)
	yes := protocol.Boolean(true)
	return &protocol.InitializeResult{
		ServerInfo: protocol.ServerInfo{Name: "rizzo2go"},
		Capabilities: protocol.ServerCapabilities{
			TextDocumentSync:           &protocol.TextDocumentSyncOptions{OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindFull), Save: yes},
			CompletionProvider:         &protocol.CompletionOptions{TriggerCharacters: []string{"."}},
			RenameProvider:             &protocol.RenameOptions{PrepareProvider: new(true)},
			HoverProvider:              yes,
			DefinitionProvider:         yes,
			ReferencesProvider:         yes,
			DocumentHighlightProvider:  yes,
			DocumentSymbolProvider:     yes,
			DocumentFormattingProvider: yes,
		},
	}, nil
}

func (s *server) learn(c protocol.ClientCapabilities) {
	if w := c.Workspace; w != nil && w.DidChangeWatchedFiles != nil {
		s.canWatch = isSet(w.DidChangeWatchedFiles.DynamicRegistration)
	}
}

func isSet(flag *bool) bool { return flag != nil && *flag }

// Initialized asks to hear of changes to files that are imported but not open.
func (s *server) Initialized(ctx context.Context, _ *protocol.InitializedParams) error {
	if !s.canWatch {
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

// A pipe is standard input and output, which the server does not own and so does not close.
type pipe struct {
	io.Reader
	io.Writer
}

func (pipe) Close() error { return nil }

// codec is the protocol's JSON. Its own constructor of connections would handle messages out of order.
type codec struct{}

func (codec) Marshal(v any) ([]byte, error) { return protocol.Marshal(v) }

func (codec) Unmarshal(data []byte, v any) error { return protocol.Unmarshal(data, v) }
