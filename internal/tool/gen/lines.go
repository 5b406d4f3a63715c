package gen

import (
	"cmp"
	"fmt"
	"strings"
)

// confineDirectives moves the line directives of a formatted file inside the bodies of its functions, and returns to the
// file itself, which has the given name, at the end of each. A directive that names the file gets its true line.
//
// Statements still point at Rizzo source. But go tool cover files a function under the place where it starts, and then
// reads that as Go: were it a Rizzo file, the host could get no coverage report for any part of its module.
func confineDirectives(source []byte, name string) []byte {
	var out []string
	var waiting string
	inBody, away := false, false
	own := "//line " + name + ":"
	direct := func(directive string) {
		if !strings.HasPrefix(directive, own) {
			out, away = append(out, directive), true
		} else if away {
			out, away = append(out, fmt.Sprintf("%s%d:1\n", own, len(out)+2)), false
		}
	}
	for line := range strings.Lines(string(source)) {
		switch isDirective := strings.HasPrefix(line, "//line "); {
		case isDirective && inBody:
			direct(line)
		case isDirective:
			waiting = line
			if last := len(out) - 1; out[last] == "//\n" { // gofmt parts a directive from a doc comment
				out = out[:last]
			}
		case strings.HasPrefix(line, "func ") && strings.HasSuffix(line, "{\n"):
			out, inBody = append(out, line), true
			direct(cmp.Or(waiting, own))
			waiting = ""
		case line == "}\n" && inBody:
			direct(own)
			out, inBody = append(out, line), false
		default:
			out = append(out, line)
		}
	}
	return []byte(strings.Join(out, ""))
}
