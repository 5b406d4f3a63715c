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
type Spares struct {
	slots []any // those past size are stale, since clearing them would cost more than they can hold back
	size  int
}

// Get gives a value that was Put, or nil.
func (p *Spares) Get() any {
	if p.size == 0 {
		return nil
	}
	p.size--
	return p.slots[p.size]
}

// Put offers a value that nothing refers to, and that refers to nothing.
func (p *Spares) Put(v any) {
	if p.size == len(p.slots) {
		p.extend(v)
		return
	}
	p.slots[p.size] = v
	p.size++
}

//go:noinline
func (p *Spares) extend(v any) {
	if p.size < maxPooled {
		p.slots = append(p.slots, v)
		p.size++
	}
}
