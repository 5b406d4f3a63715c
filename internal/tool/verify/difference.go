package verify

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
)

// A Difference is the first line of output on which the engines disagree.
type Difference struct {
	Line                  int
	Interpreted, Compiled string // "" where the output had ended
	Message               string // the first that the compiled program wrote, if it is not shown already
	// Events, if they were made up, are the lines that lead to it on the virtual clock.
	Events []string
}

func (d *Difference) Error() string {
	same := 0
	for same < min(len(d.Interpreted), len(d.Compiled)) && d.Interpreted[same] == d.Compiled[same] {
		same++
	}
	s := fmt.Sprintf("the engines differ on line %d of the output, which is a bug in rizzo2go\n  interpreter: %s\n  compiled:    %s",
		d.Line, excerpt(d.Interpreted, same), excerpt(d.Compiled, same))
	if d.Message != "" {
		s += "\n               " + d.Message
	}
	if len(d.Events) > 0 {
		s += "\nThese events show it with `rizzo2go run --verify --clock=virtual`:\n" + strings.Join(d.Events, "\n")
	}
	return s
}

// excerpt keeps the start of a long line, which names the step, and what lies around an offset.
func excerpt(line string, offset int) string {
	const lead, around = 32, 60
	if line == "" {
		return "(no more output)"
	}
	boundary := func(at int) int {
		for at < len(line) && !utf8.RuneStart(line[at]) {
			at++
		}
		return min(at, len(line))
	}
	line = strings.TrimSuffix(line, "\n")
	if end := boundary(offset + around); end < len(line) {
		line = line[:end] + "…"
	}
	if offset > lead+around {
		line = line[:boundary(lead)] + "…" + line[boundary(offset-around):]
	}
	return line
}

// firstDifference gives nil if the outputs are the same. The error is one from reading.
func firstDifference(interpreted, compiled io.Reader) (*Difference, error) {
	readers := [2]*bufio.Reader{bufio.NewReader(interpreted), bufio.NewReader(compiled)}
	for number := 1; ; number++ {
		var lines [2]string
		for i, r := range readers {
			var err error
			if lines[i], err = r.ReadString('\n'); err != nil && err != io.EOF {
				return nil, err
			}
		}
		if lines[0] != lines[1] {
			return &Difference{Line: number, Interpreted: lines[0], Compiled: lines[1]}, nil
		}
		if lines[0] == "" {
			return nil, nil
		}
	}
}
