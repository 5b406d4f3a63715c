package stream

import (
	"strconv"
	"strings"
	"time"

	"rizzo2go/rt/internal/stamp"
)

const day = 24 * 60 * 60 * 1000

// duration reads a flag as milliseconds.
func duration(ms *int64) func(string) error {
	return func(text string) (err error) {
		*ms, err = stamp.Duration(text)
		return err
	}
}

// formatDuration gives at least ms, in a form that duration reads.
func formatDuration(ms int64) string {
	if ms > 2*day {
		return strconv.FormatInt((ms-1)/day+1, 10) + "d"
	}
	text := (time.Duration(ms) * time.Millisecond).String()
	return strings.Replace(strings.Replace(text, "m0s", "m", 1), "h0m", "h", 1)
}

func formatTime(ms int64) string { return time.UnixMilli(ms).UTC().Format(time.RFC3339Nano) }
