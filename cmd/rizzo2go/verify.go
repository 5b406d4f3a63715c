package main

import (
	"cmp"
	"context"
	"fmt"

	"rizzo2go/internal/tool/verify"
)

type verifyCommand struct {
	programFlags
	Seed   uint64 `placeholder:"N" help:"Choose the events of the first run; each further run takes the next seed."`
	Runs   uint16 `placeholder:"N" help:"Start the program afresh this often (default 20)."`
	Events uint32 `placeholder:"N" help:"Give each run this many events and moves of the clock (default 200)."`
	passFlags
}

func (*verifyCommand) Help() string {
	return "The events go to each input and to each channel that appears in the output, and time passes between them. " +
		"If the engines disagree, a short list of events that shows it is printed. To check your own events, use run --verify.\n\n" +
		"Example:\n\n\trizzo2go verify total.rizzo --runs 100"
}

func (c *verifyCommand) Run() error {
	passes, err := c.passes()
	if err != nil {
		return err
	}
	program, err := c.load()
	if err != nil {
		return err
	}
	report, err := verify.Random(context.Background(), program, passes, verify.Plan{
		Seed:   c.Seed,
		Runs:   cmp.Or(int(c.Runs), verify.DefaultRuns),
		Events: cmp.Or(int(c.Events), verify.DefaultEvents),
	})
	if err != nil {
		return err
	}
	_, err = fmt.Println(report)
	return err
}
