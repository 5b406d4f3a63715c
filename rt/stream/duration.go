package stream

import (
	"errors"
	"strconv"
	"strings"
	"time"
)

const day = 24 * 60 * 60 * 1000

// duration reads Go's form, with days in front, as milliseconds.
func duration(ms *int64) func(string) error {
	return func(text string) error {
		var days uint64
		var err error
		if before, after, ok := strings.Cut(text, "d"); ok {
			days, err = strconv.ParseUint(before, 10, 24)
			text = "0s" + after
		}
		rest, restErr := time.ParseDuration(text)
		if err != nil || restErr != nil || rest < 0 || rest%time.Millisecond != 0 {
			return errors.New("give whole milliseconds with a unit, as in 500ms, 90s, 1h30m or 7d")
		}
		*ms = int64(days)*day + rest.Milliseconds()
		return nil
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
