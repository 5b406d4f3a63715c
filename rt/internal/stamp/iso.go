package stamp

import (
	"bytes"
	"time"
)

// parseISO reads RFC 3339, its form with a space or without a zone, and a bare date. Nearly every file has these, so they
// do not go through a format. Without a zone, the result is the reading of the clock as if in UTC.
func (p *Parser) parseISO(text []byte) (ms int64, zoned, ok bool) {
	if len(text) < dateSize {
		return 0, false, false
	}
	if [dateSize]byte(text) != p.day.text || !p.day.known {
		p.day.text = [dateSize]byte(text)
		if p.day.start, p.day.known = parseDate(text); !p.day.known {
			return 0, false, false
		}
	}
	if ms = p.day.start; len(text) == dateSize {
		return ms, false, true
	}
	if len(text) < 19 || text[10] != ' ' && text[10]|0x20 != 't' || text[13] != ':' || text[16] != ':' {
		return 0, false, false
	}
	hours, minutes, seconds := pair(text[11:]), pair(text[14:]), pair(text[17:])
	if hours|minutes|seconds < 0 || hours > 23 || minutes > 59 || seconds > 60 { // a leap second is the start of the next
		return 0, false, false
	}
	fraction, rest := cutFraction(text[19:], 1000)
	ms += ((hours*60+minutes)*60+seconds)*1000 + fraction
	switch {
	case len(rest) == 0:
		return ms, false, true
	case len(rest) == 1:
		return ms, true, rest[0]|0x20 == 'z'
	case len(rest) != 6 || rest[0] != '+' && rest[0] != '-' || rest[3] != ':':
		return 0, false, false
	}
	hours, minutes = pair(rest[1:]), pair(rest[4:])
	offset := (hours*60 + minutes) * 60_000
	if rest[0] == '-' {
		offset = -offset
	}
	return ms - offset, true, hours|minutes >= 0 && hours < 24 && minutes < 60
}

const dateSize = len(time.DateOnly)

// A knownDay is the latest date, which the next time nearly always has too.
type knownDay struct {
	text  [dateSize]byte
	start int64
	known bool
}

func parseDate(text []byte) (ms int64, ok bool) {
	century, year, month, dayOfMonth := pair(text), pair(text[2:]), pair(text[5:]), pair(text[8:])
	if text[4] != '-' || text[7] != '-' || century|year < 0 || month < 1 || month > 12 || dayOfMonth < 1 {
		return 0, false
	}
	midnight := time.Date(int(100*century+year), time.Month(month), int(dayOfMonth), 0, 0, 0, 0, time.UTC)
	return midnight.UnixMilli(), int64(midnight.Day()) == dayOfMonth
}

// pair reads two digits, or gives -1.
func pair(text []byte) int64 {
	tens, ones := text[0]-'0', text[1]-'0'
	if tens > 9 || ones > 9 {
		return -1
	}
	return int64(10*tens + ones)
}

// cutFraction takes a point or a comma and digits, if they come first, as whole parts of which there are scale in one.
func cutFraction(text []byte, scale int64) (parts int64, rest []byte) {
	if len(text) < 2 || text[0] != '.' && text[0] != ',' || text[1]-'0' > 9 {
		return 0, text
	}
	rest = bytes.TrimLeft(text[1:], "0123456789")
	size := int64(1)
	for _, c := range text[1:min(len(text)-len(rest), 11)] {
		parts, size = 10*parts+int64(c-'0'), 10*size
	}
	return parts * scale / size, rest
}
