package measure

import (
	"bytes"
	"errors"
	"fmt"
)

// ErrDisagree is wrapped by the error for sides that computed different things.
var ErrDisagree = errors.New("the sides disagree, so no time is reported")

// agree compares the JSON of a peer with that of the compiled program, and shows where they part.
func agree(what string, ours, theirs []byte) error {
	if bytes.Equal(ours, theirs) {
		return nil
	}
	at := 0
	for at < min(len(ours), len(theirs)) && ours[at] == theirs[at] {
		at++
	}
	excerpt := func(text []byte) []byte { return text[max(0, at-30):min(len(text), at+30)] }
	return fmt.Errorf("%w: %s has %#q at byte %d, where rizzo2go has %#q", ErrDisagree, what, excerpt(theirs), at, excerpt(ours))
}
