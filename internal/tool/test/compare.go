package test

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/aymanbagabas/go-udiff"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// maxDiffLines keeps a failure readable. The first difference is usually the cause of the rest.
const maxDiffLines = 60

// difference gives a unified diff from the contents of a .want file to a program's output, or "" if they mean the same.
// People edit these files, so lines are compared as JSON, and the encoding, line ends and blank lines do not count.
func difference(wantName string, want []byte, got string) string {
	if string(want) == got {
		return ""
	}
	printed := map[string]string{}
	for line := range strings.Lines(got) {
		printed[meaning(strings.TrimSuffix(line, "\n"))] = line
	}
	var wanted strings.Builder
	for _, line := range splitLines(want) {
		if same, ok := printed[meaning(line)]; ok {
			wanted.WriteString(same)
		} else if line = strings.TrimSpace(line); line != "" {
			wanted.WriteString(line + "\n")
		}
	}
	diff := udiff.Unified(wantName, "output", wanted.String(), got)
	if lines := strings.SplitAfter(diff, "\n"); len(lines) > maxDiffLines+2 {
		return strings.Join(lines[:maxDiffLines], "") + fmt.Sprintf("... and %d more lines\n", len(lines)-1-maxDiffLines)
	}
	return diff
}

// splitLines gives the lines of a file in any Unicode encoding, without the empty ones.
func splitLines(text []byte) []string {
	if decoded, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), text); err == nil {
		text = decoded
	}
	return strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
}

// meaning gives the same text for two lines exactly if they hold the same JSON value.
func meaning(line string) string {
	if !json.Valid([]byte(line)) {
		return line
	}
	decoder := json.NewDecoder(strings.NewReader(line))
	decoder.UseNumber()
	var value any
	_ = decoder.Decode(&value)                   // it is valid
	text, _ := json.Marshal(plainNumbers(value)) // it came from JSON
	return string(text)
}

// plainNumbers writes every number in one way, and keeps all 64 bits of an integer.
func plainNumbers(value any) any {
	switch v := value.(type) {
	case []any:
		for i, item := range v {
			v[i] = plainNumbers(item)
		}
	case map[string]any:
		for key, item := range v {
			v[key] = plainNumbers(item)
		}
	case json.Number:
		x, err := v.Float64()
		switch _, notInteger := v.Int64(); {
		case err != nil || notInteger == nil:
			return v
		case x == math.Trunc(x):
			return json.Number(strconv.FormatFloat(x, 'f', 0, 64))
		}
		return x
	}
	return value
}
