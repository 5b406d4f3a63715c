package main

import (
	"context"
	"os"

	"rizzo2go/internal/tool/serve"
)

type serveCommand struct {
	programFlags
	Addr string   `default:"127.0.0.1:0" placeholder:"HOST:PORT" help:"Listen here. The default is a free port that only this machine can reach."`
	Host []string `placeholder:"NAME" help:"Serve the page under this name too, besides localhost and IP addresses."`
}

func (*serveCommand) Help() string {
	return `It prints the page's address, and runs until it is interrupted. Each tab has an instance of its own. When you save the program, it is built again, or the page shows the errors. Top-level values that have not changed keep their state, and the page names those that were reset.

Examples:

	rizzo2go serve todo.rizzo
	rizzo2go serve todo.rizzo --addr 127.0.0.1:8080`
}

func (c *serveCommand) Run() error {
	if err := requireFile(c.File); err != nil {
		return err
	}
	return interruptibly(func(ctx context.Context) error {
		return serve.Run(ctx, serve.Config{File: c.File, Main: c.Main, Addr: c.Addr, Hosts: c.Host, Stdout: os.Stdout, Stderr: os.Stderr})
	})
}
