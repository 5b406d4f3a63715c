package core

// Gather sets Funcs, Shapes and Externs to what the Entries reach, in a fixed order.
func (p *Program) Gather() {
	p.Funcs, p.Shapes, p.Externs, p.Timed = nil, nil, nil, false
	funcs, shapes, externs := map[*Func]bool{nil: true}, map[*Shape]bool{nil: true}, map[*Extern]bool{nil: true}
	add := func(f *Func) {
		if !funcs[f] {
			funcs[f] = true
			p.Funcs = append(p.Funcs, f)
		}
	}
	done := 0
	for _, entry := range p.Entries() {
		for add(entry); done < len(p.Funcs); done++ {
			p.Funcs[done].Body.Walk(func(b *Bind) {
				add(b.Code())
				add(b.Split())
				if !shapes[b.Shape] {
					shapes[b.Shape] = true
					p.Shapes = append(p.Shapes, b.Shape)
				}
				if !externs[b.Extern] {
					externs[b.Extern] = true
					p.Externs = append(p.Externs, b.Extern)
				}
				p.Timed = p.Timed || b.Op == OpAfter || b.Op == OpEvery || b.Op == OpNow
			})
		}
	}
}
