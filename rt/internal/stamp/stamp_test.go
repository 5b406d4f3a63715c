package stamp

import (
	"errors"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"
)

var today = time.Date(2026, 6, 15, 12, 0, 0, 0, time.UTC)

// Each case reads its texts in order. A wanted result is a time in UTC, or a part of the error, after ! if it is Ambiguous.
var cases = []struct {
	format, zone string
	year         int
	steps        []string
}{
	{steps: []string{
		"2026-03-02T08:05:09Z", "2026-03-02 08:05:09", "2026-03-02t08:05:09.1239z", "2026-03-02 08:05:09.123",
		"2026-03-02T08:05:09+05:30", "2026-03-02 02:35:09", "2026-03-02 08:05:09,747", "2026-03-02 08:05:09.747",
		"2026-03-02", "2026-03-02 00:00:00", "2026-03-02 08:05", "2026-03-02 08:05:00", "2026/3/2 8:05:09 PM", "2026-03-02 20:05:09",
		"2026-03-02 08:05:09-0130", "2026-03-02 09:35:09", "2026-03-02 08:05:09+01", "2026-03-02 07:05:09",
		"2026-03-02 08:05:09.5 +0100 CET", "2026-03-02 07:05:09.5", "2026-03-02 08:05:09 UTC", "2026-03-02 08:05:09",
		"[02/Mar/2026:08:05:09 -0700]", "2026-03-02 15:05:09", "Mon Mar 02 08:05:09.123456 2026", "2026-03-02 08:05:09.123",
		"Mon, 02 Mar 2026 08:05:09 GMT", "2026-03-02 08:05:09", "March 2, 2026", "2026-03-02 00:00:00", "20260302T080509Z", "2026-03-02 08:05:09",
		"1772438709", "2026-03-02 08:05:09", "1772438709.25", "2026-03-02 08:05:09.25", "1772438709250", "2026-03-02 08:05:09.25",
		"1772438709250999", "2026-03-02 08:05:09.25", "1772438709250999999", "2026-03-02 08:05:09.25",
		"2026-02-29", "not a time", "2026-03-02 24:00:01", "not a time", "2026-03-02 08:05:09 CET", "give --zone", "1.7e9", "not a time",
		"1969-12-31", "before 1970", "-5", "before 1970", "99999999999999999999", "too large",
	}},
	{steps: []string{"03/04/2026", "!dmy or", "04/04/2026", "2026-04-04 00:00:00", "13/04/2026", "2026-04-13 00:00:00",
		"03/05/2026 10:00", "2026-05-03 10:00:00", "05/14/2026", "other way round"}},
	{format: "mdy", steps: []string{"3.4.2026", "2026-03-04 00:00:00", "13.4.2026", "other way round"}},
	{steps: []string{"46083.5", "!excel", "20260302", "!%Y%m%d", "20260302080509", "!%H%M%S", "2026", "!=%Y ", "081109", "!starts with 0", "0", "1970-01-01 00:00:00", "2026", "1970-01-01 00:33:46"}},
	{format: "excel", steps: []string{"46083.3333333333", "2026-03-02 08:00:00", "noon", "not a number"}},
	{format: "unix-ms", steps: []string{"1500", "1970-01-01 00:00:01.5"}},
	{format: "%d.%m.%y %Hh%M", zone: "+02:00", steps: []string{"02.03.26 08h05", "2026-03-02 06:05:00", "2026-03-02", "fits --time-format"}},
	{format: "02/01/2006 15:04:05.000 -0700", steps: []string{"02/03/2026 08:05:09.120 +0100", "2026-03-02 07:05:09.12"}},
	{steps: []string{"Dec 31 23:59:58", "2025-12-31 23:59:58", "Jan  1 00:00:01", "2026-01-01 00:00:01", "Dec 31 23:59:59", "2025-12-31 23:59:59",
		"Jan  2 00:00:00", "2026-01-02 00:00:00", "Feb 29 00:00:00", "--year", "Sep 30 00:00:00", "2026-09-30 00:00:00"}},
	{steps: []string{"Jun 15 13:00:00", "2026-06-15 13:00:00"}},
	{steps: []string{"Feb 29 13:00:00", "2024-02-29 13:00:00"}},
	{year: 2003, format: "%m-%d %H:%M", steps: []string{"12-31 10:00", "2003-12-31 10:00:00", "02-29 10:00", "2004-02-29 10:00:00"}},
	{zone: "Europe/Berlin", steps: []string{
		"2026-03-29 01:59:00", "2026-03-29 00:59:00", "2026-03-29 02:30:00", "2026-03-29 01:30:00", "2026-03-29 03:31:00", "2026-03-29 01:31:00",
		"2026-10-25 02:10:00", "2026-10-25 00:10:00", "2026-10-25 02:55:00", "2026-10-25 00:55:00", "2026-10-25 02:54:00", "2026-10-25 00:54:00",
		"2026-10-25 02:05:00", "2026-10-25 01:05:00", "2026-10-25 02:20:00", "2026-10-25 01:20:00", "2026-10-25 03:00:00", "2026-10-25 02:00:00",
		"2026-12-01 10:00:00 CET", "2026-12-01 09:00:00", "2026-12-01T10:00:00Z", "2026-12-01 10:00:00",
	}},
}

func TestSpellings(t *testing.T) {
	for _, c := range cases {
		p, err := New(c.format, c.zone, c.year, today)
		if err != nil {
			t.Fatal(err)
		}
		for i := 0; i < len(c.steps); i += 2 {
			text := c.steps[i]
			want, ambiguous := strings.CutPrefix(c.steps[i+1], "!")
			ms, err := p.Parse([]byte(text))
			got := time.UnixMilli(ms).UTC().Format("2006-01-02 15:04:05.999")
			if err == nil && got != want || err != nil && (!strings.Contains(err.Error(), want) || ambiguous != errors.As(err, new(Ambiguous))) {
				t.Errorf("%q gives %s, %v; want %s", text, got, err, c.steps[i+1])
			}
		}
	}
}

func TestLaterFileTakesTheNearestYear(t *testing.T) {
	for text, want := range map[string]int{"Jan  3 00:00:00": 2020, "Nov  3 00:00:00": 2019} {
		p, _ := New("", "", 0, today)
		p.Near = func() (int64, bool) { return time.Date(2019, 12, 20, 0, 0, 0, 0, time.UTC).UnixMilli(), true }
		if ms, err := p.Parse([]byte(text)); err != nil || time.UnixMilli(ms).UTC().Year() != want {
			t.Errorf("%q gives %v, %v", text, time.UnixMilli(ms), err)
		}
	}
}

func TestWrongFlags(t *testing.T) {
	for _, c := range [][2]string{{"DD/MM/YYYY", ""}, {"%Q", ""}, {"", "Mars/Olympus"}} {
		if _, err := New(c[0], c[1], 0, today); err == nil {
			t.Errorf("%q is accepted", c)
		}
	}
}

func TestAgreesWithPackageTime(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := rapid.Int64Range(day, latest-day).Draw(t, "time")
		zone := time.FixedZone("", 900*rapid.IntRange(-48, 56).Draw(t, "zone"))
		layout := rapid.SampledFrom([]string{time.RFC3339Nano, "2006-01-02 15:04:05.000-07:00", "02/Jan/2006:15:04:05.000 -0700"}).Draw(t, "layout")
		text := time.UnixMilli(want).In(zone).Format(layout)
		p, _ := New("", "", 0, today)
		if got, err := p.Parse([]byte(text)); got != want || err != nil {
			t.Fatalf("%s gives %d, %v; want %d", text, got, err, want)
		}
	})
}
