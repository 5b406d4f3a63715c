package main

import (
	"os"

	"rizzo2go/internal/driver"
	"rizzo2go/internal/tool/state"
)

type stateCommand struct {
	Dir     string   `arg:"" predictor:"file" help:"The folder of --state, or of the Go API's Open."`
	Program string   `arg:"" optional:"" predictor:"rizzo" help:"A .rizzo file, to see what it would keep."`
	Main    string   `placeholder:"NAME" help:"Use this definition as the entry point, instead of main."`
	For     []string `placeholder:"KEY" sep:"none" help:"Show only the instances of these keys."`
	All     bool     `help:"Show every key and file, and long values in full."`
}

func (*stateCommand) Help() string {
	return `It changes nothing, and works while a run has the folder.

Examples:

	rizzo2go state ban.state --for 10.0.0.7
	rizzo2go state ban.state ban.rizzo`
}

func (c *stateCommand) Run() error {
	if info, err := os.Stat(c.Dir); os.IsNotExist(err) || err == nil && !info.IsDir() {
		return usagef("there is no folder %s; name the folder of the state first, and then any program", c.Dir)
	}
	opts := state.Options{Keys: c.For, All: c.All}
	if c.Program != "" {
		program, err := programFlags{c.Program, c.Main}.load()
		if err != nil {
			return err
		}
		if opts.Program, err = driver.Freeze(program); err != nil {
			return err
		}
	}
	return state.Show(os.Stdout, c.Dir, opts)
}
