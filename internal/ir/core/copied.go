package core

// Ends calls visit for each block that gives this one's result and does not branch at its end.
func (b *Block) Ends(visit func(*Block)) {
	last := b.Last()
	if last == nil || last.Cases == nil {
		visit(b)
		return
	}
	for _, c := range last.Cases {
		c.Body.Ends(visit)
	}
}

// Copied gives the types of signal that an update of an optimised program may copy, as the paper's does. Any other update
// ends in a signal that is written in place.
func (p *Program) Copied() map[*Type]bool {
	copied, seen := map[*Type]bool{}, map[*Func]bool{nil: true}
	var updates func(*Func)
	updates = func(f *Func) {
		if seen[f] {
			return
		}
		seen[f] = true
		f.Body.Ends(func(end *Block) {
			switch last := end.Last(); {
			case last != nil && (last.Op == OpSkip || last.Op == OpFail || last.Op == OpSignal && p.InPlace):
			case last != nil && last.Op == OpCall && p.InPlace:
				updates(last.Func)
			default:
				copied[f.Result] = true
			}
		})
	}
	for _, f := range p.Funcs {
		f.Body.Walk(func(b *Bind) {
			if b.Op == OpSignal || b.Op == OpSkip {
				updates(b.Code())
			}
		})
	}
	return copied
}
