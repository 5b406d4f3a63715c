package lower

import (
	"rizzo2go/internal/core"
	"rizzo2go/internal/typed"
)

// Lower translates all that p.Main reaches. The error is a diag.Diagnostic if the program is over a limit.
func Lower(p *typed.Program) (*core.Program, error) { panic("not yet") }
