package date

import (
	"math"
	"testing"
	"time"
)

func iso(ms int64, ok bool) string {
	if !ok {
		return "nothing"
	}
	return time.UnixMilli(ms).UTC().Format(time.RFC3339Nano)
}

func TestParse(t *testing.T) {
	for _, c := range []struct{ format, zone, text, want string }{
		{"%Y %b %e %T", "UTC", "2026 Mar  9 14:05:00", "2026-03-09T14:05:00Z"},
		{"%a %b %d %T%.f %Y", "UTC", "mon MARCH 9 14:05:00.123456789 2026", "2026-03-09T14:05:00.123Z"},
		{"%a %F", "UTC", "Tue 2026-03-09", "nothing"},
		{"%Y%m%d%H%M", "-08", "202603091405", "2026-03-09T22:05:00Z"},
		{"%m/%d/%y %I:%M %p", "UTC", "3/9/26 12:05 am", "2026-03-09T00:05:00Z"},
		{"%m/%d/%y %I:%M %p", "UTC", "3/9/70 12:05 PM", "1970-03-09T12:05:00Z"},
		{"%H %p", "UTC", "14 AM", "nothing"},
		{"%Y-%j", "UTC", "2024-366", "2024-12-31T00:00:00Z"},
		{"%Y-%j", "UTC", "2026-366", "nothing"},
		{"%F", "UTC", "2100-02-29", "nothing"},
		{"%F", "UTC", "26-03-09", "nothing"},
		{"%T", "UTC", "23:59:60", "nothing"},
		{"%s%.f", "Asia/Tokyo", "1700000000.5", "2023-11-14T22:13:20.5Z"},
		{"%F %T%z", "Asia/Tokyo", "2026-03-09 14:05:00-03:30", "2026-03-09T17:35:00Z"},
		{"%F %T", "America/New_York", "2026-03-08 02:30:00", "2026-03-08T07:30:00Z"},
		{"%F %T", "America/New_York", "2026-11-01 01:30:00", "2026-11-01T05:30:00Z"},
		{"%F %T %Z", "America/New_York", "2026-11-01 01:30:00 EST", "2026-11-01T06:30:00Z"},
		{"%F %T %Z", "UTC", "2026-11-01 01:30:00 EST", "nothing"},
		{"%F %T", "Australia/Lord_Howe", "2026-10-04 02:15:00", "2026-10-03T15:45:00Z"},
	} {
		if got := iso(Parse(c.format, c.zone, c.text)); got != c.want {
			t.Errorf("%q by %q in %s is %s, want %s", c.text, c.format, c.zone, got, c.want)
		}
	}
}

func TestMidnight(t *testing.T) {
	for _, c := range []struct {
		zone             string
		year, month, day int64
		want             string
	}{
		{"America/Sao_Paulo", 2018, 11, 4, "2018-11-04T03:00:00Z"}, // the clocks skip midnight
		{"America/Havana", 2023, 11, 5, "2023-11-05T04:00:00Z"},    // it comes twice
		{"Pacific/Apia", 2011, 12, 30, "2011-12-30T10:00:00Z"},     // they skip the whole day
		{"Pacific/Apia", 2011, 12, 31, "2011-12-30T10:00:00Z"},
		{"UTC", 2023, 15, 0, "2024-02-29T00:00:00Z"},
		{"Asia/Tokyo", 1970, 1, 1, "1970-01-01T00:00:00Z"},
		{"UTC", math.MaxInt64, 1, 1, iso(math.MaxInt64, true)},
	} {
		if got := iso(Midnight(c.zone, c.year, c.month, c.day), true); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestZonesMeanTheSameOnEveryMachine(t *testing.T) {
	for _, name := range []string{"", "Local", "localtime", "posixrules", "right/UTC", "Europe", "Europe//Paris", "Europe/./Paris", "+24", "+5"} {
		if ValidZone(name) {
			t.Errorf("%q is taken as a zone", name)
		}
	}
}
