package record

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"rizzo2go/rt/wire"
)

// numbers knows how one file writes its numbers. Most say for themselves whether their decimal mark is a point or a
// comma. One such as 1,234 does not, and follows the others.
type numbers struct {
	given        byte // by --decimal
	semicolons   bool // the file's delimiter, which spreadsheets use where a comma is the decimal mark
	point, comma bool // some number has shown that mark
	assumed      byte // the mark that has been taken for granted, if any
}

const decimalAdvice = "say which mark is decimal with --decimal=point or --decimal=comma"

func isNumber(s *wire.Shape) bool {
	return s.Kind == wire.FloatShape || s.Kind == wire.IntShape || s.Kind == wire.NatShape
}

func (c *converter) writeNumber(s *slot, shape *wire.Shape, at cell, text []byte) *problem {
	whole, start := shape.Kind != wire.FloatShape, len(c.value)
	if c.numbers.isPlain(text, shape.Kind) {
		c.value = append(c.value, text...)
		return nil
	}
	if s.isTime && whole {
		c.value = wire.AppendInt(c.value, c.time)
		return nil
	}
	amount, currency := cutCurrency(string(text))
	if s.currency = cmp.Or(s.currency, currency); currency != 0 && currency != s.currency {
		return c.expected(s, shape, at, " in "+string(s.currency)+" like those before it")
	}
	var verdict verdict
	switch c.value, verdict = c.numbers.normalise(c.value, amount, whole); verdict {
	case noNumber:
		return c.expected(s, shape, at, "")
	case twoMeanings:
		return problemf(at.at, "%s may have a decimal mark or a separator of thousands; %s", quote(text), decimalAdvice).stop()
	case contradiction:
		return problemf(at.at, "%s has another decimal mark than was assumed for the numbers before it; %s", quote(text), decimalAdvice).stop()
	}
	return c.inRange(s, shape, at, c.value[start:])
}

// cutCurrency takes out a currency's sign that stands before or after the digits, with the spaces around it.
func cutCurrency(text string) (amount string, sign rune) {
	i := strings.IndexFunc(text, func(c rune) bool { return unicode.Is(unicode.Sc, c) })
	if i < 0 {
		return text, 0
	}
	sign, size := utf8.DecodeRuneInString(text[i:])
	before, after := strings.TrimSpace(text[:i]), strings.TrimSpace(text[i+size:])
	if strings.ContainsFunc(before, unicode.IsDigit) && strings.ContainsFunc(after, unicode.IsDigit) {
		return text, 0
	}
	return before + after, sign
}

// inRange checks a JSON number against its type.
func (c *converter) inRange(s *slot, shape *wire.Shape, at cell, number []byte) *problem {
	c.reader.Reset(number)
	detail := ", which is a whole number of at most 64 bits"
	switch shape.Kind {
	case wire.IntShape:
		c.reader.Int()
	case wire.NatShape:
		c.reader.Nat()
		detail = ", which is a whole number from 0 to 2^63-1"
	default:
		c.reader.Float()
		detail = ", which is at most about 1.8e308"
	}
	if c.reader.End() != nil {
		return c.expected(s, shape, at, detail)
	}
	return nil
}

// safeLength is the most characters that cannot make too large an integer.
const safeLength = 18

// isPlain reports whether text is JSON for the type as it stands, and can mean nothing else.
func (n *numbers) isPlain(text []byte, kind wire.ShapeKind) bool {
	if len(text) > 1 && text[0] == '-' && kind != wire.NatShape {
		text = text[1:]
	}
	before := countDigits(text)
	switch {
	case before == 0 || before > safeLength || before > 1 && text[0] == '0':
		return false
	case before == len(text):
		return true
	}
	after := len(text) - before - 1
	return kind == wire.FloatShape && text[before] == '.' && after > 0 && countDigits(text[before+1:]) == after &&
		(n.given == '.' || n.given == 0 && !n.comma && (n.point || n.assumed == '.' && after == 3))
}

func countDigits(text []byte) (n int) {
	for n < len(text) && text[n]-'0' <= 9 {
		n++
	}
	return n
}

type verdict uint8

const (
	understood verdict = iota
	noNumber
	twoMeanings
	contradiction
)

var (
	otherSigns = strings.NewReplacer("−", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "'", " ", "’", " ")
	notFinite  = map[string]string{"nan": `"NaN"`, "-nan": `"NaN"`, "inf": `"Infinity"`, "infinity": `"Infinity"`, "-inf": `"-Infinity"`, "-infinity": `"-Infinity"`}
)

// normalise appends a number as JSON writes it.
func (n *numbers) normalise(b []byte, text string, whole bool) ([]byte, verdict) {
	text = signInFront(strings.Map(narrow, otherSigns.Replace(text)))
	if !strings.HasPrefix(text, "+-") {
		text = strings.TrimPrefix(text, "+")
	}
	if name, ok := notFinite[text]; ok && !whole {
		return append(b, name...), understood
	}
	text, negative := strings.CutPrefix(text, "-")
	text, exponent, scaled := strings.Cut(text, "e")
	if power := strings.TrimLeft(exponent, "+-"); scaled && (power == "" || len(exponent) > len(power)+1 || !allDigits(power)) {
		return b, noNumber
	}
	mark, sure := decimalMark(text, scaled)
	switch {
	case n.given != 0:
		mark = n.given
	case !sure:
		if mark = n.resolve(mark, whole); mark == 0 {
			return b, twoMeanings
		}
	}
	integer, fraction, _ := strings.Cut(text, string(rune(mark)))
	integer, ok := ungroup(integer)
	if !ok || !allDigits(fraction) || integer+fraction == "" {
		return b, noNumber
	}
	if sure && mark != 0 && n.given == 0 {
		if n.assumed != 0 && n.assumed != mark && !n.point && !n.comma {
			return b, contradiction
		}
		n.point, n.comma = n.point || mark == '.', n.comma || mark == ','
	}
	if negative {
		b = append(b, '-')
	}
	if integer = strings.TrimLeft(integer, "0"); integer == "" {
		integer = "0"
	}
	if b = append(b, integer...); fraction != "" {
		b = append(append(b, '.'), fraction...)
	}
	if scaled {
		b = append(append(b, 'e'), exponent...)
	}
	return b, understood
}

// narrow gives the ASCII character, in lower case, for one of full width.
func narrow(c rune) rune {
	if c >= '！' && c <= '～' {
		c -= '！' - '!'
	}
	return unicode.ToLower(c)
}

// signInFront rewrites the negative numbers of accounts, (7) and 7-.
func signInFront(text string) string {
	if strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")") {
		return "-" + text[1:len(text)-1]
	}
	if unsigned, ok := strings.CutSuffix(text, "-"); ok {
		return "-" + unsigned
	}
	return text
}

func allDigits(text string) bool { return strings.Trim(text, "0123456789") == "" }

// decimalMark gives the mark that an unsigned number shows to be decimal, or 0 if it has neither. If it is not sure, the
// mark may as well separate thousands.
func decimalMark(text string, scaled bool) (mark byte, sure bool) {
	last := strings.LastIndexAny(text, ".,")
	switch {
	case last < 0:
		return 0, true
	case strings.IndexByte(text, text[last]) < last:
		return '.' + ',' - text[last], true
	}
	couldGroup := last >= 1 && last <= 3 && text[0] != '0' && len(text)-last == 4 && allDigits(text[:last]) && allDigits(text[last+1:])
	return text[last], scaled || !couldGroup
}

// resolve gives the file's decimal mark for a number whose own may be either, or 0 if nothing tells.
func (n *numbers) resolve(own byte, whole bool) byte {
	switch {
	case n.point && n.comma:
		return 0
	case n.point:
		return '.'
	case n.comma:
		return ','
	case n.assumed != ',' && !n.semicolons && (own == '.' || whole):
		n.assumed = '.'
	case n.assumed != '.' && n.semicolons && own == ',' && !whole:
		n.assumed = ','
	default:
		return 0
	}
	return n.assumed
}

// ungroup takes the separators out of digits that are grouped in threes, or in twos before the last three, as in India.
func ungroup(text string) (digits string, ok bool) {
	i := strings.IndexAny(text, "., ")
	if i < 0 {
		return text, allDigits(text)
	}
	groups := strings.Split(text, text[i:i+1])
	for j, group := range groups {
		if size := len(group); !allDigits(group) || size > 3 || size < 1 || j > 0 && size < 2 || j == len(groups)-1 && size < 3 {
			return "", false
		}
	}
	return strings.Join(groups, ""), text[0] != '0'
}
