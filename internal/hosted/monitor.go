package hosted

import (
	"os"

	"rizzo2go/rt/monitor"
	"rizzo2go/rt/stream"
)

// Monitor is Run for a program that has been prepared for package monitor.
func (r *Runs) Monitor(call stream.Call, subject monitor.Subject) int {
	return monitor.Watch(stream.Engines{First: r.first, Another: r.another}, subject, os.Stderr, func(e stream.Engines) int {
		return stream.Run(e, r.complete(call))
	})
}
