package main

import (
	"bufio"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
)

const slowSeconds = 10

func main() {
	verbose := flag.Bool("v", false, "print all output")
	flag.Parse()
	if !summarize(os.Stdin, os.Stdout, *verbose) {
		os.Exit(1)
	}
}

// An event is one line of "go doc test2json". A "fail" without a package says that the go command itself failed.
type event struct {
	Action, Package, Test, Output string
	Elapsed                       float64
}

type summary struct {
	out                     io.Writer
	verbose                 bool
	passed, failed, skipped int
	packages                map[string]*progress
	reasons                 map[string]int // for skips
}

// A progress is a package that has not finished.
type progress struct {
	output   map[string][]string // by the tests that have not finished, and under "" the package's own
	reported bool                // a test of it has failed
}

func summarize(in io.Reader, out io.Writer, verbose bool) (ok bool) {
	s := summary{out: out, verbose: verbose, packages: map[string]*progress{}, reasons: map[string]int{}}
	for lines := bufio.NewReader(in); ; {
		line, err := lines.ReadBytes('\n')
		if e := (event{}); json.Unmarshal(line, &e) == nil {
			s.take(e)
		} else {
			fmt.Fprintf(out, "%s", line)
		}
		if err != nil {
			break
		}
	}
	for _, name := range slices.Sorted(maps.Keys(s.packages)) {
		s.finishPackage(event{Action: "fail", Package: name})
		fmt.Fprintf(out, "FAIL\t%s did not finish\n", name)
	}
	for _, reason := range slices.Sorted(maps.Keys(s.reasons)) {
		fmt.Fprintf(out, "skipped %d: %s\n", s.reasons[reason], reason)
	}
	fmt.Fprintf(out, "%d passed, %d failed, %d skipped\n", s.passed, s.failed, s.skipped)
	return s.failed == 0 && s.passed+s.skipped > 0
}

func (s *summary) take(e event) {
	if s.verbose || e.Package == "" { // a build's output has no package
		fmt.Fprint(s.out, e.Output)
	}
	if e.Package == "" {
		if e.Action == "fail" {
			s.failed = max(s.failed, 1)
		}
		return
	}
	if s.packages[e.Package] == nil {
		s.packages[e.Package] = &progress{output: map[string][]string{}}
	}
	switch p := s.packages[e.Package]; e.Action {
	case "run":
		p.output[e.Test] = nil
	case "output":
		if !strings.HasPrefix(e.Output, "=== ") {
			p.output[e.Test] = append(p.output[e.Test], e.Output)
		}
	case "pass", "fail", "skip":
		if e.Test == "" {
			s.finishPackage(e)
		} else {
			s.finishTest(p, e.Test, e.Action)
		}
	}
}

func (s *summary) finishTest(p *progress, test, action string) {
	switch action {
	case "pass":
		s.passed++
	case "skip":
		s.skipped++
		s.reasons[skipReason(p.output[test])]++
	default:
		s.failed++
		p.reported = true
		s.show(p.output[test])
	}
	delete(p.output, test)
}

func (s *summary) finishPackage(e event) {
	p := s.packages[e.Package]
	delete(s.packages, e.Package)
	if e.Action != "fail" {
		if e.Elapsed >= slowSeconds && !s.verbose {
			fmt.Fprintf(s.out, "ok  \t%s\t%.0fs\n", e.Package, e.Elapsed)
		}
		return
	}
	// A panic or a timeout leaves tests unfinished, and its report may be among the output of any of them.
	for _, test := range slices.Sorted(maps.Keys(p.output)) {
		if test != "" {
			s.show(p.output[test])
		}
	}
	s.show(p.output[""])
	if !p.reported {
		s.failed++
	}
}

func (s *summary) show(output []string) {
	if !s.verbose {
		fmt.Fprint(s.out, strings.Join(output, ""))
	}
}

var logLine = regexp.MustCompile(`^\s+\S+\.go:\d+: ?(.*)`)

// skipReason gives the first line of a test's last message.
func skipReason(output []string) string {
	for _, line := range slices.Backward(output) {
		if match := logLine.FindStringSubmatch(line); match != nil && match[1] != "" {
			return match[1]
		}
	}
	return "no reason given"
}
