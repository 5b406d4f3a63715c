package optimize

import (
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/core"
)

// creditCaller gives the place of a user's call to the library code that has been inlined for it, from bd.Binds[from]
// on, wherever that code may make a signal or a timer. --stats=lines finds their origins on the stack, which the call
// is no longer on.
func creditCaller(bd *core.Builder, from int, call diag.Span) {
	if call.File == nil || call.File.Library {
		return
	}
	(&core.Block{Binds: bd.Binds[from:]}).Walk(func(b *core.Bind) {
		switch b.Op {
		case core.OpCall, core.OpApply, core.OpCons, core.OpAfter, core.OpEvery:
			if b.Span.File == nil || b.Span.File.Library {
				b.Span = call
			}
		}
	})
}
