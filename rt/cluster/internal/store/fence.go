package store

// The whole fence is in this file, so that a test can build a worker with another in its place.

// fence makes the server refuse a batch unless this Log wrote the one before.
func (l *Log) fence(commit Message) Message { return guarded(commit, l.last) }

// overtaken reports whether a commit that has been read is another worker's.
func (l *Log) overtaken(sequence uint64) bool { return sequence > l.last }
