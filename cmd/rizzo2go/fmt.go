package main

import (
	"errors"
	"os"

	"rizzo2go/internal/driver"
	"rizzo2go/internal/tool/format"
)

type fmtCommand struct {
	Paths []string `arg:"" optional:"" predictor:"rizzo" help:"Files and folders. With none, standard input is formatted."`
	Write bool     `short:"w" help:"Rewrite the files in place."`
	List  bool     `short:"l" help:"List the files that are not formatted."`
	Diff  bool     `short:"d" help:"Show what would change."`
}

func (*fmtCommand) Help() string {
	return `Prints each file in the canonical layout. A file that does not parse is reported and left alone.

Examples:

	rizzo2go fmt -w .
	rizzo2go fmt -d total.rizzo`
}

func (c *fmtCommand) Run() error {
	job := format.Job{List: c.List, Diff: c.Diff, Write: c.Write, Out: os.Stdout}
	var err error
	if len(c.Paths) == 0 || len(c.Paths) == 1 && c.Paths[0] == "-" {
		if c.Write {
			return usagef("-w needs a file or a folder to rewrite")
		}
		c.Paths, err = nil, job.Stream("<stdin>", os.Stdin)
	}
	for i, path := range c.Paths {
		c.Paths[i] = driver.WithoutWildcard(path)
		if _, missing := os.Stat(c.Paths[i]); missing != nil {
			return requireFile(c.Paths[i])
		}
	}
	for _, path := range c.Paths {
		err = errors.Join(err, job.Path(path))
	}
	printDiagnostics(job.Diagnostics)
	if err == nil && len(job.Diagnostics) > 0 {
		return errReported
	}
	return err
}
