package date

import "strings"

// A scanner takes the parts of a date from the front of a text. Once it has failed, what it gives means nothing.
type scanner struct {
	rest   string
	failed bool
}

func (s *scanner) require(ok bool) { s.failed = s.failed || !ok }

func (s *scanner) accept(prefix string) (found bool) {
	s.rest, found = strings.CutPrefix(s.rest, prefix)
	return found
}

// acceptWord ignores the case of ASCII letters.
func (s *scanner) acceptWord(word string) bool {
	if len(s.rest) < len(word) || !strings.EqualFold(s.rest[:len(word)], word) {
		return false
	}
	s.rest = s.rest[len(word):]
	return true
}

// run takes as many of the characters as there are.
func (s *scanner) run(chars string) string {
	text := s.rest
	s.rest = strings.TrimLeft(text, chars)
	return text[:len(text)-len(s.rest)]
}

func (s *scanner) digitAt(i int) bool {
	return i < len(s.rest) && '0' <= s.rest[i] && s.rest[i] <= '9'
}

// number takes as many digits as it may.
func (s *scanner) number(fewest, most int) (n int64) {
	i := 0
	for ; i < most && s.digitAt(i); i++ {
		n = 10*n + int64(s.rest[i]-'0')
	}
	s.require(i >= fewest)
	s.rest = s.rest[i:]
	return n
}

// fraction takes the digits after a decimal point, and gives the whole milliseconds.
func (s *scanner) fraction() int64 {
	before := len(s.rest)
	n := s.number(1, 9)
	for range 9 - (before - len(s.rest)) {
		n *= 10
	}
	return n / 1e6
}

// offset takes +HH, +HHMM or +HH:MM, and gives seconds.
func (s *scanner) offset() int {
	sign := 1
	if s.accept("-") {
		sign = -1
	} else {
		s.require(s.accept("+"))
	}
	hours, minutes := s.number(2, 2), int64(0)
	if s.digitAt(1) && (s.digitAt(0) || s.digitAt(2) && s.accept(":")) {
		minutes = s.number(2, 2)
	}
	s.require(hours <= 23 && minutes <= 59)
	return sign * int(hours*3600+minutes*60)
}

// name takes one of count names, whole or by its first three letters, and gives its position.
func (s *scanner) name(count int, nameOf func(int) string) int64 {
	for i := range count {
		if name := nameOf(i); s.acceptWord(name) || s.acceptWord(name[:3]) {
			return int64(i)
		}
	}
	s.failed = true
	return 0
}
