package main

import (
	"context"
	"os"

	"rizzo2go/internal/tool/lsp"
)

type lspCommand struct {
	Stdio bool `hidden:""` // many editors pass it unasked
}

func (*lspCommand) Help() string {
	return `Speaks the Language Server Protocol on standard input and output. An editor starts it.

Example, in Neovim:

	vim.lsp.start({ name = 'rizzo2go', cmd = { 'rizzo2go', 'lsp' } })`
}

func (*lspCommand) Run() error { return lsp.Serve(context.Background(), os.Stdin, os.Stdout) }
