package std_test

import (
	"testing"

	"rizzo2go/internal/diag"
	"rizzo2go/std"
	"rizzo2go/typecheck"
)

func TestModulesAreTotalAndHaveNoWarnings(t *testing.T) {
	for _, module := range std.Modules() {
		result := typecheck.LoadStd(module)
		if len(result.Diagnostics) > 0 {
			t.Errorf("%s", diag.Text(result.Diagnostics))
			continue
		}
		for _, def := range result.Program.Defs {
			if def.Partial {
				t.Errorf("%s.%s is partial", module, def.Name)
			}
		}
	}
}
