package interp

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

const directiveSyntax = `%(?:[YymbBdejaAHIpMSLfszZFT%]|-[mdjHIMS]|:z|\.f)`

var (
	dateFormat = regexp.MustCompile(`^(?:[^%]|` + directiveSyntax + `)*$`)
	formatItem = regexp.MustCompile(directiveSyntax + `| +|[^%]`)
)

func isDateFormat(format string) bool { return dateFormat.MatchString(format) }

// itemsOf gives a format's directives, runs of spaces and other characters, with %F and %T written out.
func itemsOf(format string) (items []string) {
	for _, item := range formatItem.FindAllString(format, -1) {
		switch item {
		case "%F":
			items = append(items, "%Y", "-", "%m", "-", "%d")
		case "%T":
			items = append(items, "%H", ":", "%M", ":", "%S")
		default:
			items = append(items, item)
		}
	}
	return items
}

func formatDate(format, zone string, ms int64) string {
	t := timeIn(zone, ms)
	abbreviation, offset := t.Zone()
	sign, minutes := "+", offset/60
	if minutes < 0 {
		sign, minutes = "-", -minutes
	}
	texts := map[string]string{
		"%%": "%", "%Y": strconv.Itoa(t.Year()), "%y": fmt.Sprintf("%02d", t.Year()%100), "%e": fmt.Sprintf("%2d", t.Day()),
		"%B": t.Month().String(), "%b": t.Month().String()[:3], "%A": t.Weekday().String(), "%a": t.Weekday().String()[:3],
		"%j": fmt.Sprintf("%03d", t.YearDay()), "%-j": strconv.Itoa(t.YearDay()), "%p": [...]string{"AM", "PM"}[t.Hour()/12],
		"%L": fmt.Sprintf("%03d", ms%1000), "%f": fmt.Sprintf("%03d000", ms%1000), "%s": strconv.FormatInt(ms/1000, 10),
		"%.f": strings.TrimSuffix(fmt.Sprintf(".%03d", ms%1000), ".000"), "%Z": abbreviation,
		"%z": fmt.Sprintf("%s%02d%02d", sign, minutes/60, minutes%60), "%:z": fmt.Sprintf("%s%02d:%02d", sign, minutes/60, minutes%60),
	}
	for letter, n := range map[string]int{
		"m": int(t.Month()), "d": t.Day(), "H": t.Hour(), "I": (t.Hour()+11)%12 + 1, "M": t.Minute(), "S": t.Second(),
	} {
		texts["%"+letter], texts["%-"+letter] = fmt.Sprintf("%02d", n), strconv.Itoa(n)
	}
	items := itemsOf(format)
	for i, item := range items {
		if item[0] == '%' {
			items[i] = texts[item]
		}
	}
	return strings.Join(items, "")
}

var (
	monthNames   = strings.Fields("january february march april may june july august september october november december")
	weekdayNames = strings.Fields("sunday monday tuesday wednesday thursday friday saturday")
)

// spellingOf gives a pattern for the text that an item of a format takes.
func spellingOf(item string) string {
	anyOf := func(names []string) string {
		var spellings []string
		for _, name := range names {
			spellings = append(spellings, name, name[:3])
		}
		// (?i) would also let in the long s.
		return regexp.MustCompile(`\w`).ReplaceAllStringFunc(strings.Join(spellings, "|"), func(letter string) string {
			return "[" + letter + strings.ToUpper(letter) + "]"
		})
	}
	switch strings.Replace(item, "%-", "%", 1) {
	case "%%":
		return `%`
	case "%Y":
		return `\d{4}`
	case "%y":
		return `\d{2}`
	case "%m", "%d", "%H", "%I", "%M", "%S":
		return `\d{1,2}`
	case "%e":
		return ` ?\d{1,2}`
	case "%j":
		return `\d{1,3}`
	case "%L", "%f":
		return `\d{1,9}`
	case "%.f":
		return `(\.\d{1,9})?`
	case "%s":
		return `\d{1,16}`
	case "%b", "%B":
		return anyOf(monthNames)
	case "%a", "%A":
		return anyOf(weekdayNames)
	case "%p":
		return `[AaPp][Mm]`
	case "%z", "%:z":
		return `[Zz]|` + offsetSyntax
	case "%Z":
		return `[A-Za-z]+|` + offsetSyntax
	}
	if item[0] == ' ' {
		return `[ \t]+`
	}
	return quotePattern(item)
}

// dateFields holds the numbers that a text gives, by the letter of the plainest directive for each.
type dateFields struct {
	numbers      map[byte]int64
	zone         string // a fixed one
	abbreviation string
}

var itemPatterns memo[*regexp.Regexp]

func parseDate(format, zone, text string) (int64, bool) {
	fields := dateFields{numbers: map[byte]int64{}}
	for _, item := range itemsOf(format) {
		taken := itemPatterns.get(item, func(item string) *regexp.Regexp {
			return regexp.MustCompile(`^(?:` + spellingOf(item) + `)`)
		}).FindStringSubmatch(text)
		if taken == nil || item[0] == '%' && taken[0] != "" && !fields.set(item[len(item)-1], taken[0]) {
			return 0, false
		}
		text = text[len(taken[0]):]
	}
	t, ok := fields.time(zone)
	if !ok || text != "" {
		return 0, false
	}
	return unixMilliseconds(t)
}

func (f *dateFields) set(letter byte, text string) (ok bool) {
	n, _ := strconv.ParseInt(strings.TrimSpace(text), 10, 64)
	among := func(names []string) int64 {
		return int64(slices.IndexFunc(names, func(name string) bool { return strings.HasPrefix(name, strings.ToLower(text)) }))
	}
	switch letter {
	case 'y':
		if f.numbers['Y'] = 1900 + n; n < 69 {
			f.numbers['Y'] = 2000 + n
		}
	case 'b', 'B':
		f.numbers['m'] = among(monthNames) + 1
	case 'a', 'A':
		f.numbers['a'] = among(weekdayNames)
	case 'p':
		f.numbers['p'] = among([]string{"am", "pm"})
	case 'e':
		f.numbers['d'] = n
	case 'I':
		f.numbers['H'] = n
		return n >= 1 && n <= 12
	case 'L', 'f':
		f.numbers['L'], _ = strconv.ParseInt((strings.TrimPrefix(text, ".") + "00")[:3], 10, 64)
	case 'z', 'Z':
		return f.setZone(letter, text)
	default:
		f.numbers[letter] = n
	}
	return true
}

func (f *dateFields) setZone(letter byte, text string) (ok bool) {
	switch {
	case offsetText.MatchString(text):
		f.zone = text
		return zoneNamed(text) != nil
	case letter == 'z', f.zone == "" && slices.Contains([]string{"UTC", "GMT", "Z"}, text):
		f.zone = "UTC"
	default:
		f.abbreviation = text
	}
	return true
}

func (f *dateFields) time(zone string) (t time.Time, ok bool) {
	n := f.numbers
	has := func(letter byte) bool { _, given := n[letter]; return given }
	if has('s') {
		return time.Unix(n['s'], n['L']*1e6), true
	}
	parts := [7]int64{1970, 1, 1}
	if has('Y') {
		parts[0] = n['Y']
	}
	if has('j') {
		parts = partsOf(time.Date(int(parts[0]), 1, 0, 0, 0, 0, 0, time.UTC).AddDate(0, 0, int(n['j'])))
	}
	for i, letter := range []byte("YmdHMSL") {
		if has(letter) {
			parts[i] = n[letter]
		}
	}
	switch hour := parts[3]; {
	case !has('p'):
	case n['p'] == 1 && hour < 12:
		parts[3] += 12
	case n['p'] == 0 && hour == 12:
		parts[3] = 0
	case n['p'] == 0 && hour > 12:
		return t, false
	}
	wall, ok := wallOf(parts)
	switch {
	case !ok, has('j') && n['j'] != int64(wall.YearDay()), has('a') && has('Y') && n['a'] != int64(wall.Weekday()):
		return t, false
	case f.zone != "":
		return resolveWall(f.zone, wall), true
	case f.abbreviation == "":
		return resolveWall(zone, wall), true
	}
	for _, t := range timesReading(zone, wall) {
		if name, _ := t.Zone(); name == f.abbreviation {
			return t, true
		}
	}
	return t, false
}
