package interp

import (
	"regexp"
	"strings"
	"sync"
)

// regexBuiltins holds the twins of rt/regex. Each starts from the bounds of all matches, and none cares whether its
// pattern is a literal.
var regexBuiltins = map[string]any{
	"Valid":   func(pattern string) bool { return compilePattern(pattern) != nil },
	"Quote":   quotePattern,
	"Matches": func(_ bool, pattern, text string) bool { return len(allMatches(pattern, text)) > 0 },
	"Group": func(_ bool, pattern string, n int64, text string) (string, bool) {
		matches := allMatches(pattern, text)
		if len(matches) == 0 || n >= int64(len(matches[0])) || matches[0][n] == nil {
			return "", false
		}
		return matches[0][n][0], true
	},
	"FindAll": func(_ bool, pattern, text string) (found []string) {
		for _, groups := range allMatches(pattern, text) {
			found = append(found, groups[0][0])
		}
		return found
	},
	"Groups": func(_ bool, pattern, text string) ([][]string, bool) {
		matches := allMatches(pattern, text)
		if len(matches) == 0 {
			return nil, false
		}
		return matches[0][1:], true
	},
	"AllGroups": func(_ bool, pattern, text string) (found [][][]string) {
		for _, groups := range allMatches(pattern, text) {
			found = append(found, groups[1:])
		}
		return found
	},
	"Names": func(_ bool, pattern string) []string { return compilePattern(pattern).SubexpNames()[1:] },
	"Replace": func(_ bool, pattern, template, text string) string {
		return strings.Join(cutAtMatches(pattern, template, text), "")
	},
	"Pieces": func(_ bool, pattern, text string) []string { return cutAtMatches(pattern, "$0", text) },
	"Split": func(_ bool, pattern, text string) (parts []string) {
		for _, part := range compilePattern(pattern).Split(text, -1) {
			parts = append(parts, strings.Clone(part))
		}
		return parts
	},
}

// A memo remembers a function's latest results, and forgets them all when it is full.
type memo[T any] struct {
	mu      sync.Mutex
	results map[string]T
}

const memoSize = 1000

func (m *memo[T]) get(key string, compute func(string) T) T {
	m.mu.Lock()
	defer m.mu.Unlock()
	result, ok := m.results[key]
	if !ok {
		if m.results == nil || len(m.results) == memoSize {
			m.results = map[string]T{}
		}
		key = strings.Clone(key)
		result = compute(key)
		m.results[key] = result
	}
	return result
}

var compiledPatterns memo[*regexp.Regexp]

// compilePattern gives nil for a pattern that is not valid.
func compilePattern(pattern string) *regexp.Regexp {
	return compiledPatterns.get(pattern, func(pattern string) *regexp.Regexp {
		re, _ := regexp.Compile(pattern)
		return re
	})
}

func quotePattern(text string) string {
	var quoted []rune
	for _, c := range text {
		if strings.ContainsRune(`\.+*?()|[]{}^$`, c) {
			quoted = append(quoted, '\\')
		}
		quoted = append(quoted, c)
	}
	return string(quoted)
}

// allMatches gives the groups of each match, from group 0. A group has one text, or none if it took no part.
func allMatches(pattern, text string) (matches [][][]string) {
	for _, bounds := range compilePattern(pattern).FindAllStringSubmatchIndex(text, -1) {
		var groups [][]string
		for ; len(bounds) > 0; bounds = bounds[2:] {
			if bounds[0] < 0 {
				groups = append(groups, nil)
			} else {
				groups = append(groups, []string{strings.Clone(text[bounds[0]:bounds[1]])})
			}
		}
		matches = append(matches, groups)
	}
	return matches
}

// cutAtMatches gives the text between matches and, in the place of each match, the expanded template.
func cutAtMatches(pattern, template, text string) (pieces []string) {
	re, from := compilePattern(pattern), 0
	for _, bounds := range re.FindAllStringSubmatchIndex(text, -1) {
		pieces = append(pieces, strings.Clone(text[from:bounds[0]]), string(re.ExpandString(nil, template, text, bounds)))
		from = bounds[1]
	}
	return append(pieces, strings.Clone(text[from:]))
}
