package report

import (
	"fmt"
	"strings"
)

const (
	beginMark = "<!-- begin figures: written by go run . -write -->\n"
	endMark   = "<!-- end figures -->\n"
)

// Splice gives the page with its figures replaced.
func Splice(page, figures string) (string, error) {
	before, rest, _ := strings.Cut(page, beginMark)
	_, after, ok := strings.Cut(rest, endMark)
	if !ok {
		return "", fmt.Errorf("the page needs the line %q and then the line %q", beginMark, endMark)
	}
	return before + beginMark + "\n" + figures + "\n" + endMark + after, nil
}
