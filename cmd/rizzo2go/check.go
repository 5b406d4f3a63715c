package main

import (
	"os"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/typecheck"
)

type checkCommand struct {
	Files  []string `arg:"" name:"file" predictor:"rizzo" help:"The .rizzo files."`
	Main   string   `placeholder:"NAME" help:"Use this definition as the entry point, instead of main."`
	Total  bool     `help:"Also refuse every partial function that the entry point reaches."`
	Strict bool     `help:"Treat every warning as an error."`
	JSON   bool     `help:"Print each diagnostic as a line of JSON on standard output."`
	dumpFlag
}

func (*checkCommand) Help() string {
	return `Prints nothing if all is well. A file without main is fine.

Examples:

	rizzo2go check total.rizzo Geometry.rizzo
	rizzo2go check --total --strict --json total.rizzo`
}

func (c *checkCommand) Run() error {
	for _, file := range c.Files {
		if err := requireFile(file); err != nil {
			return err
		}
	}
	if c.Dump != nil {
		if len(c.Files) > 1 || c.Total || c.Strict || c.JSON {
			return usagef("--dump takes one file, and none of --total, --strict and --json")
		}
		return compileFlags{programFlags: programFlags{c.Files[0], c.Main}, dumpFlag: c.dumpFlag}.dump(false)
	}
	diagnostics := driver.CheckAll(c.Files, typecheck.Config{Main: c.Main, Total: c.Total})
	if c.Strict {
		for i := range diagnostics {
			diagnostics[i].Severity = diag.Error
		}
	}
	if !c.JSON {
		printDiagnostics(diagnostics)
	} else if err := diag.WriteJSON(os.Stdout, diagnostics); err != nil {
		return err
	}
	if diag.HasErrors(diagnostics) {
		return errReported
	}
	return nil
}
