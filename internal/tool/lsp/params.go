package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

var (
	aFile  = []string{"textDocument.uri"}
	aPlace = []string{"textDocument.uri", "position.line", "position.character"}
)

// methods lists all that the server handles, each with the parameters that it cannot do without. The library would
// take a missing one to be zero.
var methods = map[string][]string{
	protocol.MethodInitialize:                     nil,
	protocol.MethodInitialized:                    nil,
	protocol.MethodShutdown:                       nil,
	protocol.MethodWorkspaceDidChangeWatchedFiles: nil,
	protocol.MethodTextDocumentDidOpen:            slices.Concat(aFile, []string{"textDocument.text"}),
	protocol.MethodTextDocumentDidChange:          slices.Concat(aFile, []string{"contentChanges"}),
	protocol.MethodTextDocumentDidSave:            aFile,
	protocol.MethodTextDocumentDidClose:           aFile,
	protocol.MethodTextDocumentDocumentSymbol:     aFile,
	protocol.MethodTextDocumentFormatting:         aFile,
	protocol.MethodTextDocumentCompletion:         aPlace,
	protocol.MethodTextDocumentDefinition:         aPlace,
	protocol.MethodTextDocumentDocumentHighlight:  aPlace,
	protocol.MethodTextDocumentHover:              aPlace,
	protocol.MethodTextDocumentReferences:         aPlace,
	protocol.MethodTextDocumentPrepareRename:      aPlace,
	protocol.MethodTextDocumentRename:             slices.Concat(aPlace, []string{"newName"}),
}

// checked passes on only a known method with the parameters that it needs.
func checked(handle jsonrpc2.Handler) jsonrpc2.Handler {
	return func(ctx context.Context, req *jsonrpc2.Request) (any, error) {
		needed, known := methods[req.Method()]
		if !known {
			return nil, jsonrpc2.Errorf(jsonrpc2.MethodNotFound, "%s is not implemented", req.Method())
		}
		var params any
		_ = json.Unmarshal(req.Params(), &params) // the stream has checked the syntax, and no parameters leave nil
		for _, path := range needed {
			if member(params, path) == nil {
				return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "the parameters lack %s", path)
			}
		}
		result, err := handle(ctx, req)
		if errors.Is(err, jsonrpc2.ErrParse) { // the library's word for parameters of the wrong type
			cause := strings.TrimPrefix(err.Error(), jsonrpc2.ErrParse.Error()+": ")
			return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "the parameters do not fit the method: %s", cause)
		}
		return result, err
	}
}

// member follows a path of keys, which dots separate. It gives nil where that leads nowhere.
func member(value any, path string) any {
	for key := range strings.SplitSeq(path, ".") {
		fields, _ := value.(map[string]any)
		value = fields[key]
	}
	return value
}
