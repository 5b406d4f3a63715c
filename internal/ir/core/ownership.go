package core

// Ownership says which values can be updated in place. Package reuse has the rules. Its zero value says that none can.
type Ownership struct {
	// Marked has the recursive types whose nodes say whether they are owned.
	Marked map[*Type]bool
	// Holds has those, and the types that wrap them without sharing them.
	Holds map[*Type]bool
	// Queues has the types that OpSlide is applied to.
	Queues map[*Type]bool
}
