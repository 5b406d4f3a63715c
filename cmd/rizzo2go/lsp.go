package main

import (
	"context"
	"fmt"
	"io"
	"net"
	"os"

	"rizzo2go/internal/tool/lsp"
)

// lspCommand has the flags that the protocol recommends, since editors pass them unasked.
type lspCommand struct {
	Stdio   bool   `hidden:"" xor:"channel"`
	Socket  uint16 `aliases:"port" xor:"channel" placeholder:"PORT" help:"Connect to an editor that listens on this port of 127.0.0.1."`
	Pipe    string `xor:"channel" placeholder:"PATH" help:"Connect to an editor that listens on this Unix socket."`
	NodeIPC bool   `name:"node-ipc" hidden:""`
	Editor  int32  `name:"clientProcessId" placeholder:"PID" help:"Exit when this process has ended."`
}

func (*lspCommand) Help() string {
	return `Speaks the Language Server Protocol on standard input and output. An editor starts it.

Example, in Neovim:

	vim.lsp.start({ name = 'rizzo2go', cmd = { 'rizzo2go', 'lsp' } })`
}

func (c *lspCommand) Run() error {
	in, out, err := c.connect()
	if err != nil {
		return err
	}
	ctx := context.Background()
	if c.Editor > 0 {
		var stop context.CancelFunc
		ctx, stop = lsp.WhileRunning(ctx, int(c.Editor))
		defer stop()
	}
	return lsp.Serve(ctx, in, out)
}

func (c *lspCommand) connect() (io.Reader, io.Writer, error) {
	network, address := "unix", c.Pipe
	switch {
	case c.NodeIPC:
		return nil, nil, usagef("--node-ipc is only for servers that Node.js runs; have the editor use --stdio")
	case c.Socket != 0:
		network, address = "tcp", fmt.Sprint("127.0.0.1:", c.Socket)
	case c.Pipe == "":
		return os.Stdin, os.Stdout, nil
	}
	conn, err := net.Dial(network, address)
	if err != nil {
		return nil, nil, fmt.Errorf("cannot reach the editor: %w", err)
	}
	return conn, conn, nil
}
