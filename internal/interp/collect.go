package interp

import "slices"

// collect drops the signals and timers that main, the outputs and the watched values cannot reach. The paper's machine
// leaves a running copy behind at each update, so without this the heap would double at each step.
func (m *Machine) collect() {
	m.pass++
	todo := []value{m.main}
	for _, l := range slices.Concat(m.outputs, m.watched) {
		todo = append(todo, l)
	}
	for len(todo) > 0 {
		v := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if marked, ok := v.(interface{ visit(uint64) bool }); !isPlain(v) && (!ok || marked.visit(m.pass)) {
			todo = appendParts(todo, v)
		}
	}
	m.closePorts()
	before := len(m.heap)
	m.heap = slices.DeleteFunc(m.heap, func(l *signal) bool { return l.pass != m.pass })
	if dropped := before - len(m.heap); dropped > 0 {
		m.stats.Collections++
		m.stats.Collected += uint64(dropped)
	}
	m.timers = slices.DeleteFunc(m.timers, func(t *timer) bool { return t.pass != m.pass })
}

// appendParts appends the values that v holds directly.
func appendParts(parts []value, v value) []value {
	switch v := v.(type) {
	case *compound:
		return append(parts, v.fields...)
	case *signal:
		return append(parts, v.head, v.tail)
	case *closure:
		return v.env.appendValues(append(parts, v.args...))
	case *constant:
		return v.env.appendValues(parts)
	case *fmap:
		return v.env.appendValues(parts)
	case *composed:
		return append(parts, v.outer, v.inner)
	case *mapSignal:
		return append(parts, v.f)
	case *mkSig:
		return append(parts, v.source)
	case *waitOn:
		return append(parts, v.channel)
	case *delayed:
		return v.env.appendValues(parts)
	case *delayedApply:
		return append(parts, v.f, v.arg)
	case *delayedValue:
		return append(parts, v.v)
	case *watchOf:
		return append(parts, v.signal)
	case *tailOf:
		return append(parts, v.signal)
	case *keyOf:
		return append(parts, v.source)
	case *gathering:
		return v.appendParts(parts)
	case *selectOf:
		return append(parts, v.left, v.right)
	case *laterApply:
		return append(parts, v.f, v.arg)
	}
	return parts
}

func (e *env) appendValues(values []value) []value {
	for ; e != nil; e = e.next {
		values = append(values, e.value)
	}
	return values
}

// visiblyUpdated reports whether the last step updated a signal that v reaches through data and current values.
func (m *Machine) visiblyUpdated(v value) bool {
	m.pass++
	for todo := []value{v}; len(todo) > 0; {
		v, todo = todo[len(todo)-1], todo[:len(todo)-1]
		switch v := v.(type) {
		case *compound:
			if !v.plain && v.visit(m.pass) {
				todo = append(todo, v.fields...)
			}
		case *signal:
			if m.read(v).updated {
				return true
			}
			if v.visit(m.pass) {
				todo = append(todo, v.head)
			}
		}
	}
	return false
}
