package engine

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/kballard/go-shellquote"

	"rizzo2go/rt/stream"
)

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// wholeLines ends every line with LF.
func wholeLines(text string) string {
	if text = lineEnds.Replace(text); text != "" && !strings.HasSuffix(text, "\n") {
		text += "\n"
	}
	return text
}

// isProtocol tells protocol lines from a data file, by the first line. No lines are protocol too.
func isProtocol(events string) bool {
	first, _, _ := strings.Cut(strings.TrimSpace(events), "\n")
	var fields map[string]json.RawMessage
	if json.Unmarshal([]byte(first), &fields) != nil {
		return first == "" || strings.HasPrefix(first, `{"chan"`)
	}
	return fields["chan"] != nil || len(fields) == 1 && fields["time"] != nil
}

var (
	timeFirst = regexp.MustCompile(`\A\{"time":\d+\}\n`)
	timeLast  = regexp.MustCompile(`(?m)^\{"time":\d+\}\n\z`)
)

// added gives the lines that take a run from one text of events to another, if there are such. A running clock keeps
// rewriting the last line, so a time may take the place of a time.
func added(before, after string) (string, bool) {
	if more, ok := strings.CutPrefix(after, before); ok {
		return more, true
	}
	last := strings.LastIndexByte(before[:len(before)-1], '\n') + 1
	more, ok := strings.CutPrefix(after, before[:last])
	return more, ok && timeLast.MatchString(before[last:]) && timeFirst.MatchString(more)
}

// callOf reads a document's flags. Its events are standard input, and its clock is virtual.
func callOf(d Document) (stream.Call, error) {
	args, err := shellquote.Split(d.Flags)
	if err != nil {
		return stream.Call{}, fmt.Errorf("flags: %w", err)
	}
	call, err := stream.Parse(append([]string{"--clock=virtual"}, args...))
	switch {
	case err != nil:
		return call, fmt.Errorf("flags: %w", err)
	case call.State != "" || call.Record != "" || call.Out != "" || !call.Virtual:
		return call, errors.New("flags: the playground has no files and a virtual clock, so it takes no --state, --record, --out or --clock=real")
	}
	for _, file := range call.Files {
		if file != "-" && !strings.HasSuffix(file, "=-") {
			return call, fmt.Errorf("flags: the playground has no file %q; paste its text as the events, and write INPUT=- to choose their input", file)
		}
	}
	if len(call.Files) == 0 && !call.Lines && !isProtocol(d.Events) {
		call.Files = []string{"-"}
	}
	return call, nil
}
