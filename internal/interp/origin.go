package interp

import (
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/typed"
)

// The machine's origin is the innermost call or :: in the user's own source that is being evaluated, or else the origin
// of the signal that is updating. Each new signal and timer remembers it.

func (m *Machine) passThrough(at diag.Span) {
	if at.File != nil && !at.File.Library {
		m.origin = at
	}
}

// resume applies the function of f <|> x to the value of x, which is a call at the place where f was delayed.
func (m *Machine) resume(f, arrived value) value {
	outer := m.origin
	if d, ok := f.(*delayed); ok {
		m.passThrough(d.body.At().Span)
	}
	v := m.apply(m.force(f), arrived)
	m.origin = outer
	return v
}

// observeAt is observe for the value of a definition, which is then the origin of any signal that this takes.
func (m *Machine) observeAt(d *typed.Def, scope *env) *signal {
	m.origin = d.Span
	return m.observe(d.Type, scope.lookup(name{def: d}))
}
