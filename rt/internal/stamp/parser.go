package stamp

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"rizzo2go/rt/date"
)

// An Ambiguous error says that a time has several meanings, and names the flag that picks one.
type Ambiguous string

func (a Ambiguous) Error() string { return string(a) }

var (
	errUnknown  = errors.New("is not a time in a known form; describe it with --time-format, as in '%d.%m.%Y %H:%M', and give --zone if it names one")
	errTooEarly = errors.New("is before 1970, where the clock starts")
)

const (
	hour = 60 * 60 * 1000
	day  = 24 * hour
	// latest is the end of the year 9999.
	latest = 253402300799999
)

// A Parser reads the times of one file, in order. It may be copied before it is used.
type Parser struct {
	// Near gives a time that the first one without a year is taken to be closest to, if there is one.
	Near func() (ms int64, ok bool)

	zone  string
	year  int
	now   time.Time
	given *form // by the user
	unit  *unit
	order order

	day      knownDay
	recent   *form
	previous int64
	started  bool
	steady   struct{ from, to, offset int64 } // readings of the wall clock that all have one offset
}

// New checks the values of --time-format and --zone, which may be empty. A first time without a year is in the given year,
// or if that is 0, in the latest one that does not put it after now.
func New(format, zone string, year int, now time.Time) (Parser, error) {
	p := Parser{zone: zone, year: year, now: now}
	switch {
	case zone == "" || strings.EqualFold(zone, "UTC"):
		p.zone = "UTC"
	case !date.ValidZone(zone):
		return p, fmt.Errorf("--zone: there is no zone %q; write a name such as Europe/Berlin, or an offset such as +05:30", zone)
	}
	if p.unit, p.order = units[format], orders[format]; format == "" || p.unit != nil || p.order != unknownOrder {
		return p, nil
	}
	if !strings.Contains(format, "%") && (strings.Contains(format, "06") || strings.Contains(format, "04")) {
		format = goLayout.Replace(format)
	}
	if !strings.Contains(format, "%") || !date.ValidFormat(format) {
		return p, fmt.Errorf("--time-format: %q is not a format; write one such as '%%d/%%m/%%Y %%H:%%M:%%S', "+
			"or one of dmy, mdy, unix, unix-ms, unix-us, unix-ns and excel", format)
	}
	p.given = newForm(format, unknownOrder)
	return p, nil
}

// Parse reads the next time. An error completes a sentence that starts with the text.
func (p *Parser) Parse(text []byte) (int64, error) {
	ms, err := p.parse(text)
	switch {
	case err != nil:
		return 0, err
	case ms < 0:
		return 0, errTooEarly
	case ms > latest:
		return 0, errors.New("is after the year 9999")
	}
	p.previous, p.started = ms, true
	return ms, nil
}

// Learnt gives what the times so far mean for the next: the latest, whether there was one, and the order of day and month.
func (p *Parser) Learnt() (previous int64, started bool, dateOrder uint8) {
	return p.previous, p.started, uint8(p.order)
}

// Recall makes a parser go on from what another had Learnt. An order that the user has given stays.
func (p *Parser) Recall(previous int64, started bool, dateOrder uint8) {
	if p.previous, p.started = previous, started; p.order == unknownOrder {
		p.order = order(dateOrder)
	}
}

func (p *Parser) parse(text []byte) (int64, error) {
	if p.given != nil {
		if ms, ok := p.read(p.given, string(text)); ok {
			return ms, nil
		}
		return 0, fmt.Errorf("is not a time from 1970 on that fits --time-format '%s'", p.given.format)
	}
	if p.unit == nil {
		if ms, zoned, ok := p.parseISO(text); ok && zoned {
			return ms, nil
		} else if ok {
			return p.instant(ms), nil
		}
	}
	if ms, isNumber, err := p.number(text); isNumber {
		return ms, err
	}
	if p.unit != nil {
		return 0, errors.New("is not a number, as --time-format says that it is")
	}
	return p.recognise(string(text))
}

// instant gives the time at which the zone's clocks read wall. A reading that comes twice is the one nearer to the time
// before it, and one that is skipped counts as if the clocks had not changed yet.
func (p *Parser) instant(wall int64) int64 {
	if p.zone == "UTC" {
		return wall
	}
	if p.steady.from <= wall && wall < p.steady.to {
		return wall - p.steady.offset
	}
	before, after := date.Offset(p.zone, max(wall-day, 0)), date.Offset(p.zone, max(wall+day, 0))
	if before == after {
		p.steady.from, p.steady.to, p.steady.offset = wall-hour, wall+hour, before
		return wall - before
	}
	first, second := wall-before, wall-after
	switch {
	case date.Offset(p.zone, max(second, 0)) != after:
	case date.Offset(p.zone, max(first, 0)) != before, p.started && 2*p.previous >= first+second:
		return second
	}
	return first
}
