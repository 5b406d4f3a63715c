package literal

import (
	"errors"
	"regexp"
	"regexp/syntax"
	"strings"

	"rizzo2go/internal/diag"
)

// maxSearched is the longest pattern in which a fault's place is searched for, which takes quadratic time.
const maxSearched = 2000

var (
	lookaround    = regexp.MustCompile(`^\(\?<?[=!]`)
	backreference = regexp.MustCompile(`^\\[1-9k]`)
)

func parseError(pattern string) (found syntax.Error) {
	_, err := syntax.Parse(pattern, syntax.Perl)
	if e, ok := errors.AsType[*syntax.Error](err); ok {
		return *e
	}
	return found
}

func checkPattern(pattern string) *fault {
	e := parseError(pattern)
	if e.Code == "" {
		return nil
	}
	f := &fault{0, len(pattern), diag.Diagnostic{Message: "this is not a regular expression: " + e.Code.String()}}
	if len(pattern) <= maxSearched {
		f.start, f.end = locate(pattern, e)
	}
	switch part := pattern[f.start:f.end]; {
	case lookaround.MatchString(pattern[f.start:]):
		f.end = f.start + len(lookaround.FindString(pattern[f.start:]))
		f.Message = "a regular expression cannot look ahead or behind"
		f.Hint = "match the context too, and put the part that you want in a group"
	case backreference.MatchString(part):
		f.Message = "a regular expression cannot refer back to a group"
		f.Hint = "capture both parts with `Regex.captures`, and compare them with `==`"
	case e.Code == syntax.ErrMissingBracket && strings.HasPrefix(part, "["):
		f.end, f.Hint = f.start+1, "to match `[` itself, write `\\\\[`"
	case len(part) == 1 && strings.Contains("()*+?", part):
		f.Hint = "to match `" + part + "` itself, write `\\\\" + part + "`"
	case e.Code == syntax.ErrTrailingBackslash:
		f.Hint = "to match a backslash, write `\\\\\\\\`"
	}
	return f
}

// locate finds the bytes that an error is about. Go's parser only quotes them, or quotes the whole pattern, so this asks
// it about parts of the pattern.
func locate(pattern string, e syntax.Error) (start, end int) {
	for i := range len(pattern) {
		last := len(pattern) - 1 - i
		switch e.Code {
		case syntax.ErrTrailingBackslash:
			return last, last + 1
		case syntax.ErrUnexpectedParen:
			if pattern[i] == ')' && parseError(pattern[:i+1]).Code == e.Code {
				return i, i + 1
			}
		case syntax.ErrMissingParen:
			if pattern[last] != '(' || parseError(pattern[last:]).Code != e.Code {
				continue
			}
			if before := parseError(pattern[:last]).Code; before == "" || before == e.Code { // not escaped, or in a class
				return last, last + 1
			}
		default:
			if strings.HasPrefix(pattern[i:], e.Expr) && parseError(pattern[:i+len(e.Expr)]) == e {
				return i, i + len(e.Expr)
			}
		}
	}
	if i := strings.LastIndex(pattern, e.Expr); i >= 0 {
		return i, i + len(e.Expr)
	}
	return 0, len(pattern)
}
