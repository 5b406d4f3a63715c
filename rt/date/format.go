package date

import (
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

// cutFormat takes a directive, such as "%Y" or "%-d", or else one character, from the front of a format.
func cutFormat(format string) (item, rest string) {
	n := 0
	if format[0] == '%' {
		if n = 1; len(format) > 1 && strings.IndexByte("-:.", format[1]) >= 0 {
			n = 2
		}
	}
	_, size := utf8.DecodeRuneInString(format[n:])
	return format[:n+size], format[n+size:]
}

// What %F and %T stand for.
const (
	isoDate = "%Y-%m-%d"
	isoTime = "%H:%M:%S"
)

// ValidFormat reports whether every % in format starts a directive.
func ValidFormat(format string) bool {
	start, end := BadDirective(format)
	return start == end
}

// BadDirective gives the bytes of the first directive that means nothing, or an empty range.
func BadDirective(format string) (start, end int) {
	var room [32]byte
	for rest := format; rest != ""; {
		var item string
		item, rest = cutFormat(rest)
		if _, known := appendItem(room[:0], item, time.Time{}); !known {
			end = len(format) - len(rest)
			return end - len(item), end
		}
	}
	return 0, 0
}

// Format writes a time as the zone's clocks read it.
func Format(format, zone string, ms int64) string {
	var room [64]byte
	text, t := room[:0], at(zone, ms)
	for format != "" {
		var item string
		item, format = cutFormat(format)
		text, _ = appendItem(text, item, t)
	}
	return string(text)
}

func appendItem(b []byte, item string, t time.Time) (longer []byte, known bool) {
	if item[0] != '%' {
		return append(b, item...), true
	}
	switch item {
	case "%%":
		return append(b, '%'), true
	case "%H", "%-H":
		return appendNumber(b, item, t.Hour(), 2), true
	case "%j", "%-j":
		return appendNumber(b, item, t.YearDay(), 3), true
	case "%L":
		return appendNumber(b, item, t.Nanosecond()/1e6, 3), true
	case "%f":
		return appendNumber(b, item, t.Nanosecond()/1e3, 6), true
	case "%.f":
		if t.Nanosecond() == 0 {
			return b, true
		}
		return t.AppendFormat(b, ".000"), true
	case "%s":
		return strconv.AppendInt(b, t.Unix(), 10), true
	}
	layout, known := layouts[item]
	return t.AppendFormat(b, layout), known
}

// layouts holds the directives that package time has a layout for.
var layouts = map[string]string{
	"%Y": "2006", "%y": "06", "%m": "01", "%-m": "1", "%b": "Jan", "%B": "January", "%d": "02", "%-d": "2", "%e": "_2",
	"%a": "Mon", "%A": "Monday", "%I": "03", "%-I": "3", "%p": "PM", "%M": "04", "%-M": "4", "%S": "05", "%-S": "5",
	"%z": "-0700", "%:z": "-07:00", "%Z": "MST", "%F": time.DateOnly, "%T": time.TimeOnly,
}

func appendNumber(b []byte, directive string, n, width int) []byte {
	for limit := 10; width > 1 && directive[1] != '-'; width, limit = width-1, limit*10 {
		if n < limit {
			b = append(b, '0')
		}
	}
	return strconv.AppendInt(b, int64(n), 10)
}
