package driver_test

import (
	"strings"
	"testing"

	"rizzo2go/codegen"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/optimize"
)

func TestLineDirectivesTellModulesOfOneNameApart(t *testing.T) {
	const module = "twice f x = f (f x)"
	program := load(t, "folders", map[string]string{
		"main.rizzo":         "import \"old/Shape\" as Old\nimport \"../new/Shape\"\nmain = Old.twice (Shape.twice not) true",
		"old/Shape.rizzo":    module,
		"../new/Shape.rizzo": module,
	})
	command, err := driver.Generate(program, optimize.None, codegen.Binary)
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"//line old/Shape.rizzo:1", "//line new/Shape.rizzo:1"} {
		if !strings.Contains(string(command.Source), want) {
			t.Errorf("there is no %s", want)
		}
	}
}
