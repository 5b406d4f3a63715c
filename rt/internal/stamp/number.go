package stamp

import (
	"bytes"
	"errors"
	"math"
	"strconv"
)

// A unit says what a number counts: times/per milliseconds.
type unit struct{ times, per int64 }

var units = map[string]*unit{
	"unix": {1000, 1}, "unix-ms": {1, 1}, "unix-us": {1, 1e3}, "unix-ns": {1, 1e6}, "excel": {day, 1},
}

// excelEpoch is the serial number that a spreadsheet gives to the first day of 1970.
const excelEpoch = 25569

// number reads a count since 1970. Without a given unit its size tells: seconds reach 1e11 in the year 5138, and each
// finer unit does so in 1973.
func (p *Parser) number(text []byte) (ms int64, isNumber bool, err error) {
	unsigned := bytes.TrimPrefix(text, []byte("-"))
	tail := bytes.TrimLeft(unsigned, "0123456789")
	digits := unsigned[:len(unsigned)-len(tail)]
	if _, rest := cutFraction(tail, 1); len(digits) == 0 || len(rest) > 0 {
		return 0, false, nil
	}
	n, err := strconv.ParseInt(string(digits), 10, 64)
	switch {
	case err != nil:
		return 0, true, errors.New("is too large for a time")
	case len(unsigned) < len(text):
		return 0, true, errTooEarly
	}
	u := p.unit
	if u == nil {
		if u = unitOf(n); !p.started {
			err = otherMeaning(n, len(tail) == 0)
		}
	}
	if n > math.MaxInt64/2/u.times {
		return math.MaxInt64, true, err
	}
	fraction, _ := cutFraction(tail, u.times)
	if ms = (n*u.times + fraction) / u.per; u.times == day {
		ms = (ms+500)/1000*1000 - excelEpoch*day // a spreadsheet rounds its fractions of a day
	} else if u.times == 1000 && !p.started && p.unit == nil && len(digits) > 1 && digits[0] == '0' {
		err = Ambiguous("starts with 0, so it may not be a count of seconds; say what it is with --time-format, as in '%y%m%d' or unix")
	}
	return ms, true, err
}

var bySize = []*unit{units["unix"], units["unix-ms"], units["unix-us"], units["unix-ns"]}

func unitOf(n int64) *unit {
	i := 0
	for limit := int64(1e11); i < len(bySize)-1 && n >= limit; limit *= 1000 {
		i++
	}
	return bySize[i]
}

// otherMeaning refuses a file's first number if it is more likely a date than a count.
func otherMeaning(n int64, whole bool) error {
	isDate := func(n int64) bool { return n/1e4 >= 1970 && n/1e4 < 2100 && n/100%100 <= 12 && n%100 <= 31 }
	switch {
	case whole && n > 1900 && n < 2100:
		return Ambiguous("is a year or a count of seconds; say which with --time-format=%Y or --time-format=unix")
	case n > excelEpoch && n < 60_000:
		return Ambiguous("is a spreadsheet's day number or a count of seconds; say which with --time-format=excel or --time-format=unix")
	case whole && isDate(n):
		return Ambiguous("is a date or a count of seconds; say which with --time-format=%Y%m%d or --time-format=unix")
	case whole && isDate(n/1e4):
		return Ambiguous("is a date or a count of milliseconds; say which with --time-format=%Y%m%d%H%M or --time-format=unix-ms")
	case isDate(n / 1e6):
		return Ambiguous("is a date or a count of milliseconds; say which with --time-format=%Y%m%d%H%M%S or --time-format=unix-ms")
	}
	return nil
}
