package main

import (
	"strings"
	"testing"

	"github.com/alecthomas/kong"
)

func TestEveryCommandHasAnExample(t *testing.T) {
	for _, command := range kong.Must(new(commands)).Model.Leaves(true) {
		if !strings.Contains(command.Detail, "Example") || !strings.Contains(command.Detail, "rizzo2go") {
			t.Errorf("the help of %s has no example:\n%s", command.Name, command.Detail)
		}
	}
}
