package optimize

import "rizzo2go/internal/core"

// Run rewrites p into the form that codegen takes, with the chosen passes on the way. It is needed with None too.
func Run(p *core.Program, passes Passes) { panic("not yet") }
