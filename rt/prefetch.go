package rt

// Prefetch reads the memory that a step on s will start with, and gives a meaningless number so that the reads are kept.
// A host with many machines calls it for several at a time, since the processor can then wait for them all at once.
func (m *Machine) Prefetch(s *Source) uint64 {
	sum := m.step + m.stats.Visits + uint64(len(m.heap)+len(m.unheldAny)+len(m.touched)+len(m.timers.pending))
	if e := s.listeners; e != nil {
		sum += e.owner.label + e.owner.stamp
	}
	return sum
}
