package jsonl

// A Watched engine runs something beside its program, which needs the clock whatever Traits says, and has deadlines of its
// own. A host fires those like any other, but keeps neither a run nor an instance going for them.
type Watched interface {
	// ProgramDeadline is Deadline for the program alone.
	ProgramDeadline() (ms int64, ok bool)
}

// Live gives the channel with a number, or nil if there is none or it has been forgotten.
func (ns *Numbers) Live(number int64) Channel { return ns.live[number] }
