package interp

import (
	"math"
	"math/big"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"time"
	_ "time/tzdata" // for machines without a zone database
)

// dateBuiltins holds the twins of rt/date. They find a time from a clock's reading by trying every offset that the zone
// has near it.
var dateBuiltins = map[string]any{
	"ValidZone": func(name string) bool { return zoneNamed(name) != nil },
	"Offset": func(zone string, ms int64) int64 {
		_, seconds := timeIn(zone, ms).Zone()
		return int64(seconds) * 1000
	},
	"Parts": func(zone string, ms int64) (_, _, _, _, _, _, _ int64) {
		p := partsOf(timeIn(zone, ms))
		return p[0], p[1], p[2], p[3], p[4], p[5], p[6]
	},
	"Weekday": func(zone string, ms int64) int64 {
		return [...]int64{6, 0, 1, 2, 3, 4, 5}[timeIn(zone, ms).Weekday()]
	},
	"DayOfYear": func(zone string, ms int64) int64 { return int64(timeIn(zone, ms).YearDay()) },
	"FromParts": func(zone string, year, month, day, hour, minute, second, ms int64) (int64, bool) {
		wall, ok := wallOf([7]int64{year, month, day, hour, minute, second, ms})
		if !ok {
			return 0, false
		}
		return unixMilliseconds(resolveWall(zone, wall))
	},
	"Midnight":    firstTimeOfDay,
	"ValidFormat": isDateFormat,
	"Format":      formatDate,
	"Parse":       parseDate,
}

const offsetSyntax = `([+-])([0-9]{2})(?::?([0-9]{2}))?`

var (
	offsetText = regexp.MustCompile(`^` + offsetSyntax + `$`)
	zoneText   = regexp.MustCompile(`^[A-Z][\w+-]*(/[A-Z][\w+-]*)*$`)
	knownZones memo[*time.Location]
)

// zoneNamed gives nil if there is no such zone.
func zoneNamed(name string) *time.Location {
	return knownZones.get(name, func(name string) *time.Location {
		if parts := offsetText.FindStringSubmatch(name); parts != nil {
			hours, _ := strconv.Atoi(parts[1] + parts[2])
			minutes, _ := strconv.Atoi(parts[1] + "0" + parts[3])
			if parts[2] > "23" || parts[3] > "59" {
				return nil
			}
			return time.FixedZone(name, (hours*60+minutes)*60)
		}
		if !zoneText.MatchString(name) || name == "Local" {
			return nil
		}
		zone, _ := time.LoadLocation(name)
		return zone
	})
}

func timeIn(zone string, ms int64) time.Time { return time.UnixMilli(ms).In(zoneNamed(zone)) }

func partsOf(t time.Time) [7]int64 {
	return [7]int64{
		int64(t.Year()), int64(t.Month()), int64(t.Day()), int64(t.Hour()), int64(t.Minute()), int64(t.Second()),
		int64(t.Nanosecond() / 1e6),
	}
}

// wallOf gives the time in UTC that has the parts, if there is one.
func wallOf(parts [7]int64) (time.Time, bool) {
	var n [7]int
	for i, part := range parts {
		n[i] = int(max(-1<<30, min(part, 1<<30)))
	}
	wall := time.Date(n[0], time.Month(n[1]), n[2], n[3], n[4], n[5], 0, time.UTC).Add(time.Duration(n[6]) * time.Millisecond)
	return wall, partsOf(wall) == parts
}

// readingOf gives the time in UTC whose parts are those of t.
func readingOf(t time.Time) time.Time {
	_, offset := t.Zone()
	return t.UTC().Add(time.Duration(offset) * time.Second)
}

const nearby = 25 * time.Hour

// byOffsetAt gives the time at which a clock would read wall, if it kept the offset that the zone has at a moment.
func byOffsetAt(zone string, wall, moment time.Time) time.Time {
	loc := zoneNamed(zone)
	return wall.Add(moment.Sub(readingOf(moment.In(loc)))).In(loc)
}

// timesReading gives the times at which the zone's clocks read wall, in order.
func timesReading(zone string, wall time.Time) (times []time.Time) {
	for shift := -nearby; shift <= nearby; shift += time.Hour {
		if t := byOffsetAt(zone, wall, wall.Add(shift)); readingOf(t).Equal(wall) {
			times = append(times, t)
		}
	}
	slices.SortFunc(times, time.Time.Compare)
	return times
}

func resolveWall(zone string, wall time.Time) time.Time {
	if times := timesReading(zone, wall); len(times) > 0 {
		return times[0]
	}
	return byOffsetAt(zone, wall, wall.Add(-nearby))
}

func unixMilliseconds(t time.Time) (int64, bool) {
	ms := big.NewInt(t.Unix())
	ms.Add(ms.Mul(ms, big.NewInt(1000)), big.NewInt(int64(t.Nanosecond()/1e6)))
	if !ms.IsInt64() || ms.Sign() < 0 {
		return 0, false
	}
	return ms.Int64(), true
}

func firstTimeOfDay(zone string, year, month, day int64) int64 {
	wall, _ := wallOf([7]int64{year, month, day})
	var first time.Time
	if times := timesReading(zone, wall); len(times) > 0 {
		first = times[0]
	} else {
		second := func(i int) time.Time { return wall.Add(time.Duration(i)*time.Second - nearby).In(zoneNamed(zone)) }
		first = second(sort.Search(int(2*nearby/time.Second), func(i int) bool { return readingOf(second(i)).After(wall) }))
	}
	ms, ok := unixMilliseconds(first)
	if !ok && first.Unix() > 0 {
		return math.MaxInt64
	}
	return ms
}
