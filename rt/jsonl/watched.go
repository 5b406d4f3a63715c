package jsonl

// A Watched engine runs something beside its program, which needs the clock whatever Traits says, and has deadlines of its
// own. A host fires those like any other, but keeps neither a run nor an instance going for them.
type Watched interface {
	// ProgramDeadline is Deadline for the program alone.
	ProgramDeadline() (ms int64, ok bool)
}

// Live gives the channel with a number, or nil if there is none or it has been forgotten.
func (ns *Numbers) Live(number int64) Channel { return ns.live[number] }

// OwnsTimer reports, of an engine that has a deadline, whether its program has one.
func OwnsTimer(e Engine) bool {
	w, ok := e.(Watched)
	if !ok {
		return true
	}
	_, ok = w.ProgramDeadline()
	return ok
}
