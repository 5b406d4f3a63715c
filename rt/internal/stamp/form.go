package stamp

import (
	"errors"
	"strconv"
	"strings"
	"sync"
	"time"

	"rizzo2go/rt/date"
)

// An order says which of a date's two small numbers comes first.
type order uint8

const (
	unknownOrder order = iota
	dayFirst
	monthFirst
)

var orders = map[string]order{"dmy": dayFirst, "mdy": monthFirst}

// A form is a format of package date.
type form struct {
	format          string
	zoned, yearless bool
	order           order
	swapped         *form // the same with day and month the other way round
}

func newForm(format string, o order) *form {
	has := func(letters string) bool {
		for _, directive := range strings.Split(strings.ReplaceAll(format, "%%", ""), "%")[1:] {
			if directive = strings.TrimLeft(directive, "-:."); directive != "" && strings.Contains(letters, directive[:1]) {
				return true
			}
		}
		return false
	}
	return &form{format: format, order: o, zoned: has("zZs"), yearless: !has("YyFs") && has("mbBj")}
}

// goLayout turns a layout of package time into a format.
var goLayout = strings.NewReplacer(
	"2006", "%Y", "January", "%B", "Jan", "%b", "Monday", "%A", "Mon", "%a", "MST", "%Z", "PM", "%p", "pm", "%p",
	"Z07:00", "%z", "-07:00", "%z", "Z0700", "%z", "-0700", "%z",
	".000000000", "%.f", ".000000", "%.f", ".000", "%.f", ".999999999", "%.f", ".999999", "%.f", ".999", "%.f", ",000", ",%f",
	"01", "%m", "02", "%d", "_2", "%e", "15", "%H", "03", "%I", "04", "%M", "05", "%S", "06", "%y", "1", "%m", "2", "%d", "3", "%I",
)

// known lists the forms that need no flag. One with the day first stands for its swapped form too.
var known = sync.OnceValue(func() (forms []*form) {
	const clock = "%H:%M:%S%.f"
	for _, format := range []string{
		"%b %d " + clock, "%d/%b/%Y:" + clock + " %z", "%a %b %d " + clock + " %Y", // syslog, and Apache's two
		"%a %b %d " + clock + " %Z %Y", "%a %b %d " + clock + " %z %Y", "%Y%m%dT%H%M%S%.f", "%Y%m%dT%H%M%S%.f%z", "%Y-%m",
	} {
		forms = append(forms, newForm(format, unknownOrder))
	}
	ends := []string{""}
	for _, gap := range []string{" ", "T", ", ", ":"} {
		for _, clock := range []string{clock, "%H:%M", "%I:%M:%S%.f %p", "%I:%M %p"} {
			for _, zone := range []string{"", "%z", " %z", " %Z", " %z %Z"} {
				ends = append(ends, gap+clock+zone)
			}
		}
	}
	for _, end := range ends {
		for _, start := range []string{
			"%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%d/%b/%Y", "%d-%b-%Y", "%d %b %Y", "%b %d, %Y", "%b %d %Y", "%a, %d %b %Y",
		} {
			forms = append(forms, newForm(start+end, unknownOrder))
		}
		for _, mark := range []string{"/", ".", "-"} {
			f := newForm("%d"+mark+"%m"+mark+"%Y"+end, dayFirst)
			f.swapped = newForm("%m"+mark+"%d"+mark+"%Y"+end, monthFirst)
			forms = append(forms, f)
		}
	}
	return forms
})

var oddSpaces = strings.NewReplacer("\u00a0", " ", "\u202f", " ")

// recognise finds the form of a text. It is nearly always that of the text before.
func (p *Parser) recognise(text string) (int64, error) {
	text = oddSpaces.Replace(strings.Trim(text, "[]"))
	if i := strings.LastIndexByte(text, ','); i >= 3 && text[i-3] == ':' {
		text = text[:i] + "." + text[i+1:]
	}
	if p.recent != nil {
		if ms, ok := p.read(p.recent, text); ok {
			return ms, nil
		}
	}
	for _, f := range known() {
		ms, ok := p.read(f, text)
		if f.swapped != nil {
			other, swappedOK := p.read(f.swapped, text)
			switch {
			case ok && swappedOK && p.order == unknownOrder && ms == other:
				return ms, nil
			case ok && swappedOK && p.order == unknownOrder:
				return 0, Ambiguous("may have the day or the month first; say which with --time-format=dmy or --time-format=mdy")
			case swappedOK && (!ok || p.order == monthFirst):
				f, ms, ok = f.swapped, other, true
			}
			if ok && p.order != unknownOrder && p.order != f.order {
				return 0, errors.New("has the day and the month the other way round than --time-format or the times before it")
			}
		}
		if ok {
			p.recent, p.order = f, max(p.order, f.order)
			return ms, nil
		}
	}
	if _, ok := date.Parse("%Y "+known()[0].format, "UTC", "2000 "+text); ok {
		return 0, errors.New("is not a day of the year that was assumed; give the year of the first record with --year")
	}
	return 0, errUnknown
}

func (p *Parser) read(f *form, text string) (int64, bool) {
	zone := "UTC"
	if f.zoned {
		zone = p.zone
	}
	var ms int64
	var ok bool
	if f.yearless {
		ms, ok = p.inLikelyYear(func(year int) (int64, bool) { return date.Parse("%Y "+f.format, zone, strconv.Itoa(year)+" "+text) })
	} else {
		ms, ok = date.Parse(f.format, zone, text)
	}
	if ok && !f.zoned {
		ms = p.instant(ms)
	}
	return ms, ok
}

// inLikelyYear supplies a missing year. Logs run forwards, so a date over half a year before the last one has rolled over,
// while a line that is a little out of order may still belong to the old year.
func (p *Parser) inLikelyYear(in func(year int) (int64, bool)) (int64, bool) {
	if _, ok := in(2000); !ok && !p.started {
		return 0, false
	}
	from, reach := p.previous, int64(7*day)
	if !p.started {
		near, ok := int64(0), false
		if p.Near != nil {
			near, ok = p.Near()
		}
		if !ok {
			return p.inFirstYear(in)
		}
		from, reach = near, 183*day
	}
	year := time.UnixMilli(from).UTC().Year()
	ms, ok := in(year)
	switch {
	case !ok && time.UnixMilli(from).UTC().Month() > time.June, ok && ms < from-183*day:
		return in(year + 1)
	case ok && ms > from+365*day-reach:
		return in(year - 1)
	}
	return ms, ok
}

func (p *Parser) inFirstYear(in func(year int) (int64, bool)) (int64, bool) {
	if p.year != 0 {
		return in(p.year)
	}
	const leapYearsApart = 8
	for year := p.now.Year() + 1; year >= p.now.Year()-leapYearsApart; year-- {
		if ms, ok := in(year); ok && ms <= p.now.UnixMilli()+day { // the log's zone may be ahead of ours
			return ms, true
		}
	}
	return 0, false
}
