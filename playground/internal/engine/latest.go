package engine

import (
	"bytes"
	"strings"
)

// These keep a result small, however long the run is and however large its values are.
const (
	maxItems = 500
	maxText  = 4000 // bytes
)

// Latest is the end of a sequence.
type Latest[T any] struct {
	Items []T `json:"items"`
	Total int `json:"total"` // with those that are left out
}

func (l *Latest[T]) add(item T) {
	if l.Total++; len(l.Items) == maxItems {
		l.Items = l.Items[1:]
	}
	l.Items = append(l.Items, item)
}

// take gives the items that have come since it was last called.
func (l *Latest[T]) take() Latest[T] {
	taken := Latest[T]{append([]T{}, l.Items...), l.Total}
	*l = Latest[T]{}
	return taken
}

func cut(text string) string {
	if len(text) <= maxText {
		return text
	}
	return strings.ToValidUTF8(text[:maxText], "") + "…"
}

// A lineLog keeps the latest lines that are written to it.
type lineLog struct {
	takes    func(line string) bool // if not nil, it sees each line, and reports whether the log must leave it out
	complete Latest[string]
	partial  []byte
}

func (l *lineLog) Write(b []byte) (int, error) {
	for part := range bytes.Lines(b) {
		l.partial = append(l.partial, part...)
		if line, ended := bytes.CutSuffix(l.partial, []byte("\n")); ended {
			text := string(line)
			if l.partial = l.partial[:0]; l.takes == nil || !l.takes(text) {
				l.complete.add(cut(text))
			}
		}
	}
	return len(b), nil
}
