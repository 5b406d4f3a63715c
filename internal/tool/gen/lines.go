package gen

import (
	"cmp"
	"fmt"
	"strconv"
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
	var earlier, latest placed // the last two directives that lead away
	inBody, away := false, false
	own := "//line " + name + ":"
	direct := func(directive string) {
		if last := len(out) - 1; away && last == latest.at { // it places nothing
			out, latest, away = out[:last], earlier, earlier.path != ""
		}
		if next := parseDirective(directive, len(out)); !strings.HasPrefix(directive, own) {
			if !away || !latest.leadsTo(next) {
				out, earlier, latest, away = append(out, directive), latest, next, true
			}
		} else if away {
			latest = placed{}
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
			if out = append(out, line); strings.Contains(line, "/*line ") {
				latest.line = -1
			}
		}
	}
	return []byte(strings.Join(out, ""))
}

// A placed is a directive that stands at an index of the output. Its line is -1 if that is not known.
type placed struct {
	path     string
	line, at int
}

func parseDirective(directive string, at int) placed {
	colon := strings.LastIndex(directive, ":")
	line, err := strconv.Atoi(strings.TrimSpace(directive[colon+1:]))
	if err != nil || strings.Count(directive, ":") > 1 {
		line = -1
	}
	return placed{directive[:colon], line, at}
}

// leadsTo reports whether counting on from p gives the position that next does.
func (p placed) leadsTo(next placed) bool {
	return p.path == next.path && p.line >= 0 && p.line+next.at-p.at-1 == next.line
}
