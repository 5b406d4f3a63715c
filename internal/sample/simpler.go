package sample

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Compare orders values by how simple they look. Only finitely many come before any one, so simplifying ends.
func Compare(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) }

var token = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|[-+.\w]+|\S`)

// Simpler gives texts that differ from a value in one part, and come before it. They are in order, and need not have its type.
func Simpler(value string) (candidates []string) {
	tokens := token.FindAllString(value, -1)
	replace := func(from, to int, with string) {
		if text := strings.Join(tokens[:from], "") + with + strings.Join(tokens[to:], ""); Compare(text, value) < 0 {
			candidates = append(candidates, text)
		}
	}
	var items []int // where the present item starts, for each open bracket
	for i, t := range tokens {
		switch last := len(items) - 1; t {
		case "[", "{":
			items = append(items, i+1)
		case ",":
			replace(items[last], i+1, "")
			items[last] = i + 1
		case "]", "}":
			if tokens[items[last]-1] == "," {
				items[last]--
			}
			replace(items[last], i, "")
			items = items[:last]
		case ":":
		default:
			for _, with := range simplerScalars(t) {
				replace(i, i+1, with)
			}
		}
	}
	slices.SortFunc(candidates, Compare)
	return slices.Compact(candidates)
}

func simplerScalars(text string) []string {
	simpler := []string{"0", "null", `""`, `"a"`}
	if inner, ok := strings.CutPrefix(text, `"`); ok && len(inner) > 1 && !strings.Contains(inner, `\`) {
		_, size := utf8.DecodeRuneInString(inner)
		_, lastSize := utf8.DecodeLastRuneInString(inner[:len(inner)-1])
		return append(simpler, `"`+inner[size:], text[:len(text)-1-lastSize]+`"`)
	}
	n, err := strconv.ParseInt(text, 10, 64)
	if x, notNumber := strconv.ParseFloat(text, 64); err != nil && notNumber == nil {
		n = int64(max(-1e15, min(x, 1e15)))
		simpler = append(simpler, strconv.FormatInt(n, 10), floatText(math.Ceil(x)), floatText(math.Floor(x)))
	}
	for cut := n; cut != 0; cut /= 2 {
		simpler = append(simpler, strconv.FormatInt(n-cut, 10))
	}
	return append(simpler, strings.TrimPrefix(text, "-"))
}
