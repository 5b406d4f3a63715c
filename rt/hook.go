package rt

// A Hook lets a host follow one source without keeping it alive. Its methods run at the end of a step, when every
// signal is up to date. They may read values and attach and detach hooks, but must not start a step.
type Hook interface {
	// Updated is called, in heap order and before anything is collected, if the source is a signal that updated.
	Updated()
	// Dropped is called when the source is collected, which also detaches the hook. A signal's head, and all that it
	// holds, is still intact during the call. After it, signals there that have no hook may be reused.
	Dropped()
}

// exposed is the hook field of a source that died with a hook.
const exposed = -1

// Attach sets the one hook of a live source.
func (m *Machine) Attach(s *Source, h Hook) {
	if s.hook == 0 {
		if top := len(m.freeHooks) - 1; top >= 0 {
			s.hook, m.freeHooks = m.freeHooks[top], m.freeHooks[:top]
		} else {
			m.hooks = append(m.hooks, nil)
			s.hook = int32(len(m.hooks))
		}
	}
	m.hooks[s.hook-1] = h
	s.stamp &^= muted
}

// Mute stops the calls of Updated on the hook of s, until the next Attach.
func (m *Machine) Mute(s *Source) { s.stamp |= muted }

// Hook gives the hook of s, or nil.
func (m *Machine) Hook(s *Source) Hook {
	if s.hook <= 0 {
		return nil
	}
	return m.hooks[s.hook-1]
}

// Detach removes the hook of s, if it has one. The host must then forget s, unless it holds a reference to it.
func (m *Machine) Detach(s *Source) {
	if s.hook > 0 {
		m.hooks[s.hook-1] = nil
		m.freeHooks = append(m.freeHooks, s.hook)
		s.hook = 0
	}
}

func (m *Machine) dropHook(s *Source) {
	m.hooks[s.hook-1].Dropped()
	m.Detach(s)
	s.hook = exposed
}

// Reusable reports whether a dead signal may be recycled: it may not if it is pinned, or a host can still point to it.
func (n *Node) Reusable() bool { return n.hook == 0 && n.stamp&pinned == 0 }
