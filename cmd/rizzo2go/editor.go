package main

// editorCommands serve editors.
type editorCommands struct {
	Fmt fmtCommand `cmd:"" help:"Format source files."`
}
