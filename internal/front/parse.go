package front

import "rizzo2go/internal/diag"

// Parse decodes and parses a source file. Diagnostics call it name. The tree is never nil.
func Parse(name string, src []byte) (*File, []diag.Diagnostic) {
	source := diag.NewFile(name, string(src))
	return &File{Source: source}, []diag.Diagnostic{{Span: diag.Span{File: source}, Message: "the parser is not written yet"}}
}
