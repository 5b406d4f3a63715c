package date

import "time"

// absent stands for a field that the format does not have.
const absent = -1 << 62

// A parser gathers the fields of a date. Of a field that is given twice, the last counts.
type parser struct {
	scanner
	year, month, day, dayOfYear, weekday int64
	hour, minute, second, millisecond    int64
	afternoon                            int64 // 0 or 1
	unix, zoneOffset                     int64 // in seconds
	abbreviation                         string
}

// Parse reads all of text by a format. The zone is for a text that has no offset of its own.
func Parse(format, zone, text string) (int64, bool) {
	p := parser{
		scanner: scanner{rest: text},
		year:    absent, month: absent, day: absent, dayOfYear: absent, weekday: absent,
		afternoon: absent, unix: absent, zoneOffset: absent,
	}
	if p.read(format); p.failed || p.rest != "" {
		return 0, false
	}
	seconds := p.unix
	if seconds == absent {
		seconds = p.instant(zone, p.wall())
	}
	if p.failed {
		return 0, false
	}
	return toMilliseconds(seconds, p.millisecond)
}

func (p *parser) read(format string) {
	for format != "" && !p.failed {
		var item string
		switch item, format = cutFormat(format); {
		case item[0] == '%':
			p.directive(item)
		case item != " ":
			p.require(p.accept(item))
		case format == "" || format[0] != ' ':
			p.require(p.run(" \t") != "")
		}
	}
}

func (p *parser) directive(item string) {
	switch item[len(item)-1] {
	case '%':
		p.require(p.accept("%"))
	case 'F':
		p.read(isoDate)
	case 'T':
		p.read(isoTime)
	case 'Y':
		p.year = p.number(4, 4)
	case 'y':
		p.year = 1969 + (p.number(2, 2)+31)%100
	case 'm':
		p.month = p.number(1, 2)
	case 'b', 'B':
		p.month = 1 + p.name(12, func(i int) string { return time.Month(i + 1).String() })
	case 'e':
		p.accept(" ")
		p.day = p.number(1, 2)
	case 'd':
		p.day = p.number(1, 2)
	case 'j':
		p.dayOfYear = p.number(1, 3)
	case 'a', 'A':
		p.weekday = p.name(7, func(i int) string { return time.Weekday(i).String() })
	case 'H':
		p.hour = p.number(1, 2)
	case 'I':
		p.hour = p.number(1, 2)
		p.require(1 <= p.hour && p.hour <= 12)
	case 'p':
		if p.afternoon = 0; !p.acceptWord("AM") {
			p.afternoon = 1
			p.require(p.acceptWord("PM"))
		}
	case 'M':
		p.minute = p.number(1, 2)
	case 'S':
		p.second = p.number(1, 2)
	case 'L', 'f':
		if item != "%.f" || p.digitAt(1) && p.accept(".") {
			p.millisecond = p.fraction()
		}
	case 's':
		p.unix = p.number(1, 16)
	case 'z':
		if p.zoneOffset = 0; !p.acceptWord("Z") {
			p.zoneOffset = int64(p.offset())
		}
	case 'Z':
		p.zoneName()
	}
}

// zoneName takes letters, or the offset that stands in for them where a zone has no abbreviation.
func (p *parser) zoneName() {
	switch name := p.run(letters); name {
	case "":
		p.zoneOffset = int64(p.offset())
	case "UTC", "GMT", "Z":
		if p.zoneOffset == absent {
			p.zoneOffset = 0
		}
	default:
		p.abbreviation = name
	}
}

// wall gives the reading of the clock as if in UTC, and fails if the fields disagree.
func (p *parser) wall() int64 {
	or := func(field, otherwise int64) int64 {
		if field == absent {
			return otherwise
		}
		return field
	}
	year, month, day, hour := or(p.year, 1970), int64(1), int64(1), p.hour
	if p.dayOfYear != absent {
		t := time.Date(int(year), 1, int(p.dayOfYear), 0, 0, 0, 0, time.UTC)
		month, day = int64(t.Month()), int64(t.Day())
	}
	if p.afternoon != absent {
		p.require(hour <= 12 || p.afternoon == 1 && hour <= 23)
		hour = hour%12 + 12*p.afternoon
	}
	t, ok := reading(year, or(p.month, month), or(p.day, day), hour, p.minute, p.second)
	p.require(ok && (p.dayOfYear == absent || p.dayOfYear == int64(t.YearDay())))
	p.require(p.weekday == absent || p.year == absent || p.weekday == int64(t.Weekday()))
	return t.Unix()
}

func (p *parser) instant(zone string, wall int64) int64 {
	if p.zoneOffset != absent {
		return wall - p.zoneOffset
	}
	loc := location(zone)
	before, after := instants(loc, wall)
	if p.abbreviation == "" {
		return before
	}
	for _, seconds := range []int64{before, after} {
		if name, offset := time.Unix(seconds, 0).In(loc).Zone(); name == p.abbreviation && seconds+int64(offset) == wall {
			return seconds
		}
	}
	p.failed = true
	return 0
}
