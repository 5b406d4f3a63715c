package emit

// maxWithheld is how many bytes of results may wait in memory.
const maxWithheld = 256 << 10

// Withhold makes results wait for Take, since they may not be seen before their steps are saved. When many wait, they go
// to overflow. Those that still wait when the sink is closed are dropped.
func (o *Sink) Withhold(overflow func(lines []byte) error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.overflow = overflow
}

func (o *Sink) withhold(lines []byte) error {
	if o.withheld = append(o.withheld, lines...); len(o.withheld) > maxWithheld && o.err == nil {
		o.err, o.withheld = o.overflow(o.withheld), o.withheld[:0]
	}
	return o.err
}

// Take appends the results that wait in memory, which the caller is to Write.
func (o *Sink) Take(b []byte) []byte {
	o.mu.Lock()
	defer o.mu.Unlock()
	b, o.withheld = append(b, o.withheld...), o.withheld[:0]
	return b
}

// Write writes results that were withheld.
func (o *Sink) Write(lines []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.printed = lines
	err := o.writePast(0)
	o.printed = nil
	return len(lines), err
}
