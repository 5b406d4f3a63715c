package date

import (
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"time"
	_ "time/tzdata" // for machines without a database
)

// maxZones is more than there are names in the database. It bounds the zones that are kept, since a file system that
// ignores case gives each name a great many spellings.
const maxZones = 4096

var (
	zones     sync.Map // of *time.Location, by name
	zoneCount atomic.Int64
)

// ValidZone reports whether name is in the IANA database, or is an offset such as +05:30.
func ValidZone(name string) bool { return findZone(name) != nil }

func location(name string) *time.Location {
	zone := findZone(name)
	if zone == nil {
		panic(fmt.Sprintf("the time zone %q is newer than this machine's zone database and the program's own", name))
	}
	return zone
}

func findZone(name string) *time.Location {
	if name == "UTC" {
		return time.UTC
	}
	if zone, ok := zones.Load(name); ok {
		return zone.(*time.Location)
	}
	return loadZone(strings.Clone(name))
}

func loadZone(name string) (zone *time.Location) {
	in := scanner{rest: name}
	if offset := in.offset(); !in.failed && in.rest == "" {
		zone = time.FixedZone(name, offset)
	} else if isDatabaseName(name) {
		zone, _ = time.LoadLocation(name) // nil is the answer for an unknown name
	}
	if zone != nil && zoneCount.Add(1) <= maxZones {
		zones.Store(name, zone)
	}
	return zone
}

// isDatabaseName refuses what time.LoadLocation would answer differently on each machine: "", "Local", files such as
// "localtime" and "right/UTC", and other spellings of a path.
func isDatabaseName(name string) bool {
	for part := range strings.SplitSeq(name, "/") {
		if part == "" || part[0] < 'A' || part[0] > 'Z' || strings.Trim(part, letters+"0123456789_+-") != "" {
			return false
		}
	}
	return name != "Local"
}

const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"

// Offset gives how far the zone's clocks are ahead of UTC at a time, in milliseconds.
func Offset(zone string, ms int64) int64 { return 1000 * offsetAt(location(zone), ms/1000) }

func offsetAt(zone *time.Location, seconds int64) int64 {
	_, offset := time.Unix(seconds, 0).In(zone).Zone()
	return int64(offset)
}

// instants gives the Unix second at which the zone's clocks read wall, by the offset of a day before and by that of a day
// after. No zone changes twice in that time. They differ only if the clocks read it twice, or skip it, and then before
// is the earlier in the first case and the later in the second.
func instants(zone *time.Location, wall int64) (before, after int64) {
	const day = 24 * 60 * 60
	before, after = wall-offsetAt(zone, wall-day), wall-offsetAt(zone, wall+day)
	if before == after {
		return before, after
	}
	switch old, changed := before+offsetAt(zone, before) == wall, after+offsetAt(zone, after) == wall; {
	case old == changed:
		return before, after
	case old:
		return before, before
	}
	return after, after
}
