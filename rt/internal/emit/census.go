package emit

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"rizzo2go/rt"
)

// DefineStats defines --stats, which is a Boolean flag that may also be --stats=lines.
func DefineStats(flags *flag.FlagSet, stats, lines *bool) {
	flags.BoolFunc("stats", "", func(value string) error {
		on, err := strconv.ParseBool(value)
		if *lines = value == "lines"; err != nil && !*lines {
			return errors.New("write --stats or --stats=lines")
		}
		*stats = on || *lines
		return nil
	})
}

// A Census counts live signals and pending timers by the line that made them.
type Census map[rt.Origin]struct{ signals, timers int }

// Count adds one signal or timer.
func (c Census) Count(at rt.Origin, timer bool) {
	n := c[at]
	if timer {
		n.timers++
	} else {
		n.signals++
	}
	c[at] = n
}

// SayCensus writes the lines of --stats=lines, the largest count first.
func (o *Sink) SayCensus(c Census) {
	for _, at := range slices.SortedFunc(maps.Keys(c), func(a, b rt.Origin) int {
		return cmp.Or(c[b].signals+c[b].timers-c[a].signals-c[a].timers, cmp.Compare(a.File, b.File), a.Line-b.Line)
	}) {
		o.Say("%s:%d: %s, %s\n", at.File, at.Line, Counted(c[at].signals, "signal"), Counted(c[at].timers, "timer"))
	}
}

// Counted gives a number with its noun.
func Counted[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
