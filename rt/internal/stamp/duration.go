package stamp

import (
	"errors"
	"strconv"
	"strings"
	"time"
)

// Duration reads Go's form, with days in front, as milliseconds.
func Duration(text string) (ms int64, err error) {
	var days uint64
	if before, after, ok := strings.Cut(text, "d"); ok {
		days, err = strconv.ParseUint(before, 10, 24)
		text = "0s" + after
	}
	rest, restErr := time.ParseDuration(text)
	if err != nil || restErr != nil || rest < 0 || rest%time.Millisecond != 0 {
		return 0, errors.New("give whole milliseconds with a unit, as in 500ms, 90s, 1h30m or 7d")
	}
	return int64(days)*day + rest.Milliseconds(), nil
}
