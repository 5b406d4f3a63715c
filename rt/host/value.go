package host

// A Maybe is "just Value" if Ok is set, and otherwise "nothing".
type Maybe[A any] struct {
	Value A
	Ok    bool
}

// Get gives the value, and whether there is one.
func (m Maybe[A]) Get() (A, bool) { return m.Value, m.Ok }

// Or gives the value if there is one, and otherwise fallback.
func (m Maybe[A]) Or(fallback A) A {
	if m.Ok {
		return m.Value
	}
	return fallback
}

// An Opaque stands in for a value that has no meaning outside the program.
type Opaque struct {
	Kind string // "function", "later" or "delay"
}
