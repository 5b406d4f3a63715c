package test

import (
	"fmt"
	"io"
	"strings"
)

type verdict string

const (
	ok       verdict = "ok"
	failed   verdict = "FAIL"
	updated  verdict = "updated"
	proved   verdict = "proved"
	bounded  verdict = "bounded"
	untested verdict = "UNTESTED"
)

// A reporter writes a line for each test, until a write fails.
type reporter struct {
	out    io.Writer
	counts map[verdict]int
	err    error
}

func (r *reporter) add(v verdict, title, detail string) {
	r.counts[v]++
	text := fmt.Appendf(nil, "%-7s %s\n", v, title)
	for line := range strings.Lines(detail) {
		text = fmt.Appendf(text, "    %s\n", strings.TrimSuffix(line, "\n"))
	}
	if r.err == nil {
		_, r.err = r.out.Write(text)
	}
}

// finish writes the summary.
func (r *reporter) finish(updating bool) (passed bool, err error) {
	summary := fmt.Sprintf("%d passed, %d failed", r.counts[ok]+r.counts[proved], r.counts[failed])
	if n := r.counts[untested]; n > 0 {
		summary += fmt.Sprintf(", %d untested", n)
	}
	if n := r.counts[bounded]; n > 0 {
		summary += fmt.Sprintf(", %d not proved", n)
	}
	if updating {
		summary += fmt.Sprintf(", %d updated", r.counts[updated])
	}
	_, err = fmt.Fprintln(r.out, summary)
	return r.counts[failed]+r.counts[untested] == 0, err
}
