package interp

import (
	"math"
	"strings"
	"time"

	"pgregory.net/rapid"

	"rizzo2go/rt/date"
	"rizzo2go/rt/regex"
)

// joined gives texts of up to so many of the parts.
func joined(most int, parts ...string) *rapid.Generator[string] {
	return rapid.Map(rapid.SliceOfN(rapid.SampledFrom(parts), 0, most), func(parts []string) string { return strings.Join(parts, "") })
}

var (
	anyPattern = joined(5, "a", "é", ".", " ", "*", "?", "|", "^", "$", `\b`, "(", ")", "(a)", "(é)?", "(?<n>a+)", "(?<n>.)", "[^a]")
	anyFormat  = joined(6, append(strings.Fields(`%Y %y %m %-m %b %B %d %-d %e %j %-j %a %A %H %-H %I %-I %p %M %-M %S %-S %L %f %.f
		%z %:z %Z %s %F %T %% %F %T %Z / : T é 1 % %Q %-Y %:`), " ", " ")...)
	// These zones have skipped a day, skipped or repeated midnight, or had changes and offsets that are not whole hours.
	anyZone = rapid.SampledFrom([]string{
		"UTC", "+05:30", "-0030", "+14", "Europe/Paris", "Europe/London", "America/New_York", "America/Sao_Paulo", "America/St_Johns",
		"America/Havana", "Pacific/Apia", "Australia/Lord_Howe", "Africa/Monrovia", "Asia/Pyongyang",
	})
	anyZoneName = rapid.OneOf(anyZone, joined(4, "+", "-", "05", "23", "24", "59", "60", ":", "3", "Europe", "/", "Paris", ".", "Local", "UTC", "posixrules"))
)

// drawTime mostly gives a time near a change of the zone's clocks.
func drawTime(t *rapid.T, zone string) int64 {
	ms := rapid.Int64Range(0, 66*365).Draw(t, "day") * 86_400_000
	if rapid.IntRange(0, 7).Draw(t, "kind") == 7 {
		return rapid.OneOf(rapid.Int64Min(0), rapid.Just[int64](math.MaxInt64)).Draw(t, "time")
	}
	if _, change := timeIn(zone, ms).ZoneBounds(); !change.IsZero() {
		ms = change.UnixMilli()
	}
	return max(0, ms+rapid.Int64Range(-9, 9).Draw(t, "quarters")*900_000+rapid.Int64Range(-1, 1).Draw(t, "nudge"))
}

// drawRelated gives the leading arguments of a primitive that takes only valid ones, or that random ones would not try.
func drawRelated(t *rapid.T, name string) []any {
	switch pkg, function, _ := strings.Cut(name, "/"); pkg {
	case "regex":
		return drawForRegex(t, function)
	case "date":
		return drawForDate(t, function)
	}
	return nil
}

func drawForRegex(t *rapid.T, function string) []any {
	if function == "Valid" || function == "Quote" {
		return []any{rapid.OneOf(anyPattern, rapid.StringMatching(`[ -~]*`)).Draw(t, "pattern")}
	}
	args := []any{rapid.Bool().Draw(t, "literal"), anyPattern.Filter(regex.Valid).Draw(t, "pattern")}
	switch function {
	case "Names":
		return args
	case "Group":
		args = append(args, rapid.SampledFrom([]int64{0, 1, 2, 3, math.MaxInt64}).Draw(t, "group"))
	case "Replace":
		args = append(args, joined(3, "x", "$", "$0", "$1", "${2}", "$n", "$$").Draw(t, "template"))
	}
	return append(args, joined(8, "a", "é", " ").Draw(t, "text"))
}

func drawForDate(t *rapid.T, function string) []any {
	zone := anyZone.Draw(t, "zone")
	ms := drawTime(t, zone)
	// A reading by the offset of a little earlier may be one that the clocks skip.
	_, offset := timeIn(zone, ms).Add(-3 * time.Hour).Zone()
	p := partsOf(time.UnixMilli(ms).In(time.FixedZone("", offset)))
	if i := rapid.IntRange(-20, 6).Draw(t, "spoilt"); i >= 0 {
		p[i] = rapid.OneOf(rapid.Int64Range(0, 62), rapid.Int64Min(0)).Draw(t, "part")
	}
	switch function {
	case "ValidZone":
		return []any{anyZoneName.Draw(t, "name")}
	case "ValidFormat":
		return []any{anyFormat.Draw(t, "format")}
	case "FromParts":
		return []any{zone, p[0], p[1], p[2], p[3], p[4], p[5], p[6]}
	case "Midnight":
		return []any{zone, p[0], p[1], p[2] + rapid.Int64Range(-1, 1).Draw(t, "days")}
	case "Format":
		return []any{anyFormat.Filter(date.ValidFormat).Draw(t, "format"), zone, ms}
	case "Parse":
		format := rapid.SampledFrom([]string{"", "%F %T"}).Draw(t, "base") + anyFormat.Filter(date.ValidFormat).Draw(t, "format")
		text := []rune(date.Format(format, zone, ms))
		if i := rapid.IntRange(-len(text)-1, len(text)-1).Draw(t, "typo"); i >= 0 {
			text[i] = rapid.RuneFrom([]rune("0139 :+-.zAP")).Draw(t, "char")
		}
		return []any{format, zone, string(text)}
	}
	return []any{zone, ms}
}
