package date

import (
	"math"
	"sort"
	"time"
)

// maxYear is past the last time, and far from overflowing a count of seconds.
const maxYear = 300_000_000

func at(zone string, ms int64) time.Time { return time.UnixMilli(ms).In(location(zone)) }

// Parts gives the year, month, day, hour, minute, second and millisecond that the zone's clocks read at a time.
func Parts(zone string, ms int64) (year, month, day, hour, minute, second, millisecond int64) {
	t := at(zone, ms)
	y, mo, d := t.Date()
	h, mi, s := t.Clock()
	return int64(y), int64(mo), int64(d), int64(h), int64(mi), int64(s), ms % 1000
}

// Weekday counts the days since Monday.
func Weekday(zone string, ms int64) int64 { return int64(at(zone, ms).Weekday()+6) % 7 }

// DayOfYear counts from 1.
func DayOfYear(zone string, ms int64) int64 { return int64(at(zone, ms).YearDay()) }

// FromParts is the inverse of Parts. A reading that comes twice gives its first time, and one that the clocks skip is
// taken by the offset before the change.
func FromParts(zone string, year, month, day, hour, minute, second, millisecond int64) (int64, bool) {
	wall, ok := reading(year, month, day, hour, minute, second)
	if !ok || millisecond > 999 {
		return 0, false
	}
	seconds, _ := instants(location(zone), wall.Unix())
	return toMilliseconds(seconds, millisecond)
}

// reading gives a date and a time of day as if in UTC, if the calendar has them.
func reading(year, month, day, hour, minute, second int64) (time.Time, bool) {
	if year > maxYear || month < 1 || month > 12 || day > 31 || hour > 23 || minute > 59 || second > 59 {
		return time.Time{}, false
	}
	wall := time.Date(int(year), time.Month(month), int(day), int(hour), int(minute), int(second), 0, time.UTC)
	return wall, wall.Day() == int(day)
}

func toMilliseconds(seconds, millisecond int64) (int64, bool) {
	if seconds < 0 || seconds > (math.MaxInt64-millisecond)/1000 {
		return 0, false
	}
	return seconds*1000 + millisecond, true
}

// Midnight gives the first time at which the zone's clocks have reached a date, or the nearest time that there is.
// A month or a day out of its range carries over.
func Midnight(zone string, year, month, day int64) int64 {
	const limit = 1 << 30 // fits an int, and keeps the seconds in range
	small := func(n int64) int { return int(max(-limit, min(n, limit))) }
	loc, wall := location(zone), time.Date(small(year), time.Month(small(month)), small(day), 0, 0, 0, 0, time.UTC).Unix()
	seconds, after := instants(loc, wall)
	if after < seconds { // midnight is skipped, so the day starts with the change
		seconds = after + int64(sort.Search(int(seconds-after), func(i int) bool {
			return after+int64(i)+offsetAt(loc, after+int64(i)) >= wall
		}))
	}
	if ms, ok := toMilliseconds(max(seconds, 0), 0); ok {
		return ms
	}
	return math.MaxInt64
}
