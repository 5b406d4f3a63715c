package folder

import "errors"

// Image gives a state file that holds just the changes, for keeping outside any folder.
func Image(id Identity, at Position, changes ...*Changes) []byte {
	base := Changes{make([]byte, headerSize+frameSize)}
	base.putIdentity(id)
	base.putCommit(at, changes)
	end := int64(len(base.entries))
	copy(base.entries, seal{end, end}.header())
	frame(base.entries[headerSize:], 0)
	return base.entries
}

// ReadImage reads a state file, which must be whole. The contents point into it, and an error completes a sentence about it.
func ReadImage(data []byte) (*Contents, error) {
	l, err := readLog(data, 0)
	if err != nil {
		return nil, err
	}
	if l.cut || l.end != int64(len(data)) {
		return nil, errors.New("is damaged at its end")
	}
	return l.contents()
}
