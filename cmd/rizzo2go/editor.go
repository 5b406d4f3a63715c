package main

// editorCommands serve editors.
type editorCommands struct {
	Fmt fmtCommand `cmd:"" help:"Format source files."`
	Lsp lspCommand `cmd:"" help:"Run the language server for an editor."`
}
