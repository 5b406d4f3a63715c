package regex

import (
	"regexp"
	"strings"
	"sync"
)

// The bounds on the patterns made at run time that are kept compiled.
const (
	maxMade      = 1024
	maxMadeBytes = 1 << 20
)

// literals holds a func() *regexp.Regexp for each literal that has been used. The program's text bounds it, so nothing
// leaves, and instances that run in parallel read it without a lock.
var literals sync.Map

var made struct {
	sync.RWMutex
	patterns map[string]*regexp.Regexp
	bytes    int
}

func compiled(literal bool, pattern string) *regexp.Regexp {
	if !literal {
		return compileMade(pattern)
	}
	once, ok := literals.Load(pattern)
	if !ok {
		once, _ = literals.LoadOrStore(pattern, sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) }))
	}
	return once.(func() *regexp.Regexp)()
}

// compileMade gives nil for a pattern that is not valid.
func compileMade(pattern string) *regexp.Regexp {
	made.RLock()
	re := made.patterns[pattern]
	made.RUnlock()
	if re != nil {
		return re
	}
	re, err := regexp.Compile(strings.Clone(pattern))
	if err != nil {
		return nil
	}
	keepMade(re)
	return re
}

// keepMade makes room by dropping patterns at random. Dropping the oldest would miss every time in a program that goes
// round a few more patterns than fit.
func keepMade(re *regexp.Regexp) {
	pattern := re.String()
	made.Lock()
	defer made.Unlock()
	if made.patterns == nil {
		made.patterns = map[string]*regexp.Regexp{}
	}
	if made.patterns[pattern] != nil {
		return
	}
	for other := range made.patterns {
		if len(made.patterns) < maxMade && made.bytes+len(pattern) <= maxMadeBytes {
			break
		}
		delete(made.patterns, other)
		made.bytes -= len(other)
	}
	made.patterns[pattern] = re
	made.bytes += len(pattern)
}
