package jsonl

import (
	"path"
	"reflect"
	"runtime"
	"strings"
	"sync"

	"rizzo2go/rt"
)

// A Tracker is an Engine that can say where its signals and timers were made, for --stats=lines.
type Tracker interface {
	// TrackOrigins must come before Start.
	TrackOrigins()
	// Origins visits the origin of each live signal and each pending timer.
	Origins(visit func(at rt.Origin, timer bool))
}

// TrackOrigins implements Tracker. Generated code has a line directive at each call, so Go's stack tells which line of
// the user's is running, and a run that does not ask pays nothing.
func (h *Host) TrackOrigins() {
	state := runtime.FuncForPC(reflect.ValueOf(h.program.State).Pointer())
	generated, _ := state.FileLine(state.Entry())
	folder := path.Dir(generated) + "/"
	h.FindOrigins(func() rt.Origin { return innermostUserLine(folder) })
}

// lineOfCall caches the rt.Origin of each return address, which is zero outside the user's source.
var lineOfCall sync.Map

// innermostUserLine searches the stack. Go puts the folder of the generated file before the path in a directive.
func innermostUserLine(folder string) rt.Origin {
	const skip = 4 // Callers, this function, and the two that called it
	var near [8]uintptr
	for calls, searched := near[:], 0; ; calls = make([]uintptr, 4*len(calls)) {
		n := runtime.Callers(skip+searched, calls)
		for _, pc := range calls[:n] {
			if at := userLine(folder, pc); at != (rt.Origin{}) {
				return at
			}
		}
		if searched += n; n < len(calls) {
			return rt.Origin{}
		}
	}
}

func userLine(folder string, pc uintptr) (at rt.Origin) {
	if known, ok := lineOfCall.Load(pc); ok {
		return known.(rt.Origin)
	}
	frame, _ := runtime.CallersFrames([]uintptr{pc}).Next()
	if file := strings.TrimPrefix(frame.File, folder); !strings.HasPrefix(file, "std/") && path.Ext(file) != ".go" && path.Ext(file) != ".s" {
		at = rt.Origin{File: file, Line: frame.Line}
	}
	lineOfCall.Store(pc, at)
	return at
}
