package prim

import (
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"
)

func TestPiecesHoldNoLargerString(t *testing.T) {
	pad := func() string { return strings.Repeat(" ", 100_000) }
	for name, cut := range map[string]func() string{
		"slice":      func() string { return Slice(2, 9, pad()) },
		"empty":      func() string { return Slice(5, 5, pad()) },
		"trim start": func() string { return TrimStart(pad() + "x") },
		"trim end":   func() string { return TrimEnd("x" + pad()) },
		"word":       func() string { return Words("a b" + pad())[1] },
		"long word":  func() string { return Words(strings.Repeat("x", 300) + pad())[0] },
		"field":      func() string { return Split(",", "a,b,"+pad())[1] },
		"no field":   func() string { return Split(",", "a,,"+pad())[1] },
		"character":  func() string { return Split("", pad())[500] },
		"again and again": func() string {
			text := pad()
			for len(text) > 10 {
				text = Slice(int64(len(text)/10), math.MaxInt64, text)
			}
			return text
		},
	} {
		kept := make([]string, 20)
		before := liveBytes()
		for i := range kept {
			kept[i] = cut()
		}
		if held := (liveBytes() - before) / int64(len(kept)); held > 2000 {
			t.Errorf("%s: a piece of %d bytes holds %d", name, len(kept[0]), held)
		}
		runtime.KeepAlive(kept)
	}
}

func liveBytes() int64 {
	var memory runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&memory)
	return int64(memory.HeapAlloc)
}

func TestDroppingOneAtATimeCopiesAtEachHalving(t *testing.T) {
	long := strings.Repeat("x", 1<<18)
	if copies := testing.AllocsPerRun(1, func() {
		for text := long; text != ""; {
			text = Slice(1, math.MaxInt64, text)
		}
	}); copies != 11 {
		t.Errorf("it made %v copies, want one for each of 11 size classes", copies)
	}
}

func TestWordsOfAShortLineAreNotCopied(t *testing.T) {
	if n := testing.AllocsPerRun(10, func() { Words(logLine) }); n != 1 {
		t.Errorf("it made %v allocations, want only the slice", n)
	}
}

func TestRepackingKeepsTheText(t *testing.T) {
	var want []string
	for n := range 600 {
		want = append(want, strings.Repeat(string(rune('a'+n%26)), n*7%300))
	}
	if got := Split(",", strings.Join(want, ",")); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

const logLine = `203.0.113.9 - - [10/Oct/2026:13:55:36 +0000] "GET /index.html HTTP/1.1" 200 2326 "-" "Mozilla/5.0 (X11; Linux x86_64)"`

func BenchmarkWords(b *testing.B) {
	for name, line := range map[string]string{"short": logLine, "long": strings.Repeat(logLine, 3)} {
		for way, words := range map[string]func(string) []string{"Words": Words, "Fields": strings.Fields} {
			b.Run(name+"/"+way, func(b *testing.B) {
				for b.Loop() {
					words(line)
				}
			})
		}
	}
}
