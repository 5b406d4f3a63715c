package main

import (
	"fmt"

	"rizzo2go/internal/tool/doc"
)

type docCommand struct {
	Name     string `arg:"" optional:"" predictor:"name" help:"A module, function, type or constructor. Without one, list the modules."`
	Markdown bool   `help:"Print the whole library's documentation as one Markdown page."`
}

func (*docCommand) Help() string {
	return `Examples:

	rizzo2go doc Time.debounce
	rizzo2go doc Signal`
}

func (c *docCommand) Run() error {
	if c.Markdown && c.Name != "" {
		return usagef("--markdown prints the whole library, so it takes no name")
	}
	modules, err := doc.Load()
	if err != nil {
		return err
	}
	if c.Markdown {
		_, err = fmt.Print(doc.Markdown(modules))
		return err
	}
	text, err := doc.Describe(modules, c.Name)
	if err != nil {
		return usageError{err}
	}
	_, err = fmt.Print(text)
	return err
}
