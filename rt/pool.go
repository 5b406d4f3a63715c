package rt

// maxPooled bounds the memory that a Pool holds back from Go's collector.
const maxPooled = 1 << 10

// A Pool recycles the signals or the tails of one type within one instance.
type Pool[T any] struct{ free []*T }

// Get gives a value that was Put, or a new one.
func (p *Pool[T]) Get() *T {
	top := len(p.free) - 1
	if top < 0 {
		return new(T)
	}
	v := p.free[top]
	p.free[top] = nil
	p.free = p.free[:top]
	return v
}

// Put offers a value that nothing refers to, and that refers to nothing.
func (p *Pool[T]) Put(v *T) {
	if len(p.free) < maxPooled {
		p.free = append(p.free, v)
	}
}

// Spares is a Pool of pointers of one type that it does not name. Generated code has many, and Go would compile a Pool for each.
type Spares struct{ free []any }

// Get gives a value that was Put, or nil.
func (p *Spares) Get() (v any) {
	if top := len(p.free) - 1; top >= 0 {
		v, p.free[top] = p.free[top], nil
		p.free = p.free[:top]
	}
	return v
}

// Put offers a value that nothing refers to, and that refers to nothing.
//
//go:noinline
func (p *Spares) Put(v any) {
	if len(p.free) < maxPooled {
		p.free = append(p.free, v)
	}
}

// NeverReuse stops the machine from recycling the sources that it makes itself, such as timers, so that no live source has
// the address of a dead one.
func (m *Machine) NeverReuse() { m.neverReuse = true }
