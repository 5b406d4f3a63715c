package interp

import "fmt"

// A stop is panicked to end a run, and comes out of the machine's methods as its error.
type stop struct{ err error }

func stopf(format string, args ...any) stop { return stop{fmt.Errorf(format, args...)} }

// faultf describes a state that the type system rules out.
func faultf(format string, args ...any) stop {
	return stopf("the machine is stuck, which is a bug in rizzo2go: "+format, args...)
}

// guard runs f. If f stops, the machine is left in the middle of a step, so every later call gives the same error.
func (m *Machine) guard(f func()) (err error) {
	if m.stopped != nil {
		return m.stopped
	}
	defer func() {
		switch r := recover().(type) {
		case nil:
		case stop:
			m.stopped, err = r.err, r.err
			if m.opts.OnStop != nil {
				m.opts.OnStop(err)
			}
		default:
			panic(r)
		}
	}()
	f()
	return nil
}

func (m *Machine) stackIsFull() bool { return m.depth >= stackDepth }

func (m *Machine) onFreshStack(f func() value) (v value) {
	if m.stacks+1 >= maxStacks {
		panic(stopf("recursion is more than %d calls deep, which is the interpreter's limit", stackDepth*maxStacks))
	}
	depth := m.depth
	m.depth = 0
	m.stacks++
	panicked := make(chan any)
	go func() {
		defer func() { panicked <- recover() }()
		v = f()
	}()
	if r := <-panicked; r != nil {
		panic(r)
	}
	m.stacks--
	m.depth = depth
	return v
}

// nested runs one level of a recursion that follows the shape of a value, which may be of any depth.
func (m *Machine) nested(f func() value) value {
	m.spend(1)
	if m.stackIsFull() {
		return m.onFreshStack(f)
	}
	m.depth++
	v := f()
	m.depth--
	return v
}
