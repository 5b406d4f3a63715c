package regex

import (
	"regexp"
	"slices"
	"strings"
)

// Valid reports whether pattern is in Go's syntax.
func Valid(pattern string) bool { return compileMade(pattern) != nil }

// Quote gives a pattern that matches exactly text.
func Quote(text string) string { return regexp.QuoteMeta(text) }

// Matches reports whether some part of text matches.
func Matches(literal bool, pattern, text string) bool {
	return compiled(literal, pattern).MatchString(text)
}

// Group gives the text of group n of the first match, if there is such a group and it took part. Group 0 is the match.
func Group(literal bool, pattern string, n int64, text string) (string, bool) {
	re := compiled(literal, pattern)
	var bounds []int
	if n == 0 {
		bounds = re.FindStringIndex(text)
	} else {
		bounds = re.FindStringSubmatchIndex(text)
	}
	if n >= int64(len(bounds)/2) || bounds[2*n] < 0 {
		return "", false
	}
	return strings.Clone(text[bounds[2*n]:bounds[2*n+1]]), true
}

// FindAll gives the text of each match.
func FindAll(literal bool, pattern, text string) []string {
	return copies(compiled(literal, pattern).FindAllString(text, -1))
}

// Groups gives the groups of the first match, from group 1. Each has one text, or none if it took no part.
func Groups(literal bool, pattern, text string) ([][]string, bool) {
	bounds := compiled(literal, pattern).FindStringSubmatchIndex(text)
	if bounds == nil {
		return nil, false
	}
	return groupsAt(bounds, text), true
}

// AllGroups is Groups for each match.
func AllGroups(literal bool, pattern, text string) (matches [][][]string) {
	for _, bounds := range compiled(literal, pattern).FindAllStringSubmatchIndex(text, -1) {
		matches = append(matches, groupsAt(bounds, text))
	}
	return matches
}

func groupsAt(bounds []int, text string) [][]string {
	n := len(bounds)/2 - 1
	groups, texts := make([][]string, n), make([]string, n)
	for i := range groups {
		if start, end := bounds[2*i+2], bounds[2*i+3]; start >= 0 {
			texts[i] = strings.Clone(text[start:end])
			groups[i] = texts[i : i+1]
		}
	}
	return groups
}

// Names gives the name of each group, from group 1, or "" where it has none.
func Names(literal bool, pattern string) []string {
	return copies(slices.Clone(compiled(literal, pattern).SubexpNames()[1:]))
}

// Replace puts template in the place of each match, with its $ signs expanded.
func Replace(literal bool, pattern, template, text string) string {
	return compiled(literal, pattern).ReplaceAllString(text, template)
}

// Split gives the text between the matches.
func Split(literal bool, pattern, text string) []string {
	return copies(compiled(literal, pattern).Split(text, -1))
}

// Pieces cuts text before and after each match, so the pieces at odd positions are the matches.
func Pieces(literal bool, pattern, text string) []string {
	var pieces []string
	done := 0
	for _, bounds := range compiled(literal, pattern).FindAllStringIndex(text, -1) {
		pieces, done = append(pieces, text[done:bounds[0]], text[bounds[0]:bounds[1]]), bounds[1]
	}
	return copies(append(pieces, text[done:]))
}

func copies(parts []string) []string {
	for i, part := range parts {
		parts[i] = strings.Clone(part)
	}
	return parts
}
