package regex

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"unsafe"
)

func TestLiteralIsCompiledOnce(t *testing.T) {
	const pattern = `once (\d+)`
	var (
		all     [16]*regexp.Regexp
		running sync.WaitGroup
	)
	for i := range all {
		running.Add(1)
		go func() {
			defer running.Done()
			all[i] = compiled(true, pattern)
		}()
	}
	running.Wait()
	for i := range 2 * maxMade {
		Valid(strconv.Itoa(i))
	}
	for _, re := range all {
		if re != compiled(true, pattern) {
			t.Fatal("the literal was compiled again")
		}
	}
	if n := testing.AllocsPerRun(100, func() { compiled(true, pattern) }); n != 0 {
		t.Errorf("finding a literal's compiled form makes %v allocations", n)
	}
}

func TestMadePatternsAreBounded(t *testing.T) {
	for _, c := range []struct{ count, length int }{{3 * maxMade, 0}, {40, maxMadeBytes / 16}} {
		for i := range c.count {
			// A long class makes a long pattern that is quick to compile.
			if n := strconv.Itoa(i); !Matches(false, "^"+n+"[x"+strings.Repeat("y", c.length)+"]$", n+"x") {
				t.Fatalf("pattern %d does not match", i)
			}
		}
		bytes := 0
		for pattern := range made.patterns {
			bytes += len(pattern)
		}
		if len(made.patterns) > maxMade || bytes > maxMadeBytes || bytes != made.bytes {
			t.Errorf("%d patterns of %d bytes are kept, counted as %d", len(made.patterns), bytes, made.bytes)
		}
	}
	if first := compiled(false, "again"); first != compiled(false, "again") {
		t.Error("the latest pattern was compiled again")
	}
}

func TestPiecesDoNotHoldTheirText(t *testing.T) {
	const pattern = `(\d+)`
	text := "ab12" + strings.Repeat("c", 1000) + "3d"
	group, _ := Group(true, pattern, 1, text)
	groups, _ := Groups(true, pattern, text)
	start := uintptr(unsafe.Pointer(unsafe.StringData(text)))
	for _, part := range slices.Concat([]string{group}, groups[0], AllGroups(true, pattern, text)[1][0],
		FindAll(true, pattern, text), Split(true, pattern, text), Pieces(true, pattern, text)) {
		if at := uintptr(unsafe.Pointer(unsafe.StringData(part))); at-start < uintptr(len(text)) {
			t.Errorf("%.10q points into the text", part)
		}
	}
}

// BenchmarkMatches compares a literal with a pattern that Go code keeps in a variable.
func BenchmarkMatches(b *testing.B) {
	const pattern, line = `Failed password for (\S+) from (\S+)`, "sshd[24200]: Failed password for root from 192.0.2.7 port 38926"
	re := regexp.MustCompile(pattern)
	b.Run("hand", func(b *testing.B) {
		for b.Loop() {
			re.MatchString(line)
		}
	})
	b.Run("literal", func(b *testing.B) {
		for b.Loop() {
			Matches(true, pattern, line)
		}
	})
}
