package front

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"rizzo2go/internal/ir/syntax"
)

var (
	hexadecimal   = regexp.MustCompile(`^0[xX][0-9a-fA-F]+(_[0-9a-fA-F]+)*`)
	decimal       = regexp.MustCompile(`^\d+(_\d+)*(\.\d+(_\d+)*)?([eE][-+]?\d+)?`)
	unicodeEscape = regexp.MustCompile(`^\\u\{([0-9a-fA-F]{1,6})\}`)
)

const intRangeHint = "an Int lies between -9223372036854775808 and 9223372036854775807; for a Float, add `.0`"

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func (l *lexer) literal(v syntax.Value, end int) {
	l.emit(token{kind: tLiteral, text: l.src[l.pos:end], value: &v}, end)
}

func (l *lexer) number() {
	text, base := hexadecimal.FindString(l.src[l.pos:]), 16
	digits := text[min(2, len(text)):]
	if text == "" {
		text, base = decimal.FindString(l.src[l.pos:]), 10
		digits = text
	}
	digits = strings.ReplaceAll(digits, "_", "")
	end := l.pos + len(text)
	if wordEnd := l.scan(end, syntax.ContinuesName); wordEnd > end {
		l.reject(wordEnd, quote(l.src[l.pos:wordEnd])+" is neither a number nor a name",
			"numbers look like 42, 1_000, 0xff, 2.5 or 1e-3, and a name cannot start with a digit")
		return
	}
	if base == 10 && strings.ContainsAny(digits, ".eE") {
		f, err := strconv.ParseFloat(digits, 64)
		if err != nil {
			l.reject(end, "this number is too large for a Float", "the largest Float is about 1.8e308")
			return
		}
		l.literal(syntax.Value{Kind: syntax.FloatLiteral, Float: f}, end)
		return
	}
	// 2^63 passes, and wraps. The parser knows whether a minus sign makes it the smallest Int.
	n, err := strconv.ParseUint(digits, base, 64)
	if err != nil || n > 1<<63 {
		l.reject(end, "this number is too large for an Int", intRangeHint)
		return
	}
	l.literal(syntax.Value{Kind: syntax.IntLiteral, Int: int64(n), Float: float64(n)}, end)
}

// quoted reads a string or a character literal.
func (l *lexer) quoted(mark byte) {
	var text strings.Builder
	at, sound := l.pos+1, true
	for at < len(l.src) && l.src[at] != mark && l.src[at] != '\n' {
		if l.src[at] != '\\' {
			text.WriteByte(l.src[at])
			at++
			continue
		}
		r, size, problem := escape(l.src[at:])
		if problem != "" && sound {
			l.report(at, at+size, problem, escapeHint(l.src[at:at+size], mark))
			sound = false
		}
		text.WriteRune(r)
		at += size
	}
	if at == len(l.src) || l.src[at] != mark {
		l.unclosed(mark, at, sound)
		return
	}
	runes := []rune(text.String())
	switch {
	case !sound:
		l.emit(token{kind: tBad}, at+1)
	case mark == '"':
		l.literal(syntax.Value{Kind: syntax.StringLiteral, Text: text.String()}, at+1)
	case len(runes) == 1:
		l.literal(syntax.Value{Kind: syntax.CharLiteral, Int: int64(runes[0])}, at+1)
	case len(runes) == 0:
		l.reject(l.scan(at, func(r rune) bool { return r == '\'' }), "a Char holds one character, and this one is empty",
			`the empty String is "", and a quote mark is '\''`)
	default:
		l.reject(at+1, fmt.Sprintf("a Char holds one code point, and this one has %d", len(runes)), "a String goes in double quotes")
	}
}

func (l *lexer) unclosed(mark byte, lineEnd int, sound bool) {
	what, hint := "string", `end it with " on the same line; write a line break as \n`
	if mark == '\'' {
		what, hint = "character", "a Char looks like 'a'"
	}
	if strings.ContainsAny(l.src[l.pos:lineEnd], curlyQuotes) {
		hint = fmt.Sprintf("a curly quote does not close it; use the straight %c", mark)
	}
	if sound {
		l.report(l.pos, lineEnd, "this "+what+" is never closed", hint)
	}
	l.emit(token{kind: tBad}, lineEnd)
	// A string that was meant to span lines has its other quote mark alone on the next one.
	next, _, _ := strings.Cut(strings.TrimPrefix(l.src[lineEnd:], "\n"), "\n")
	if mark == '"' && strings.Count(next, `"`) == 1 && !strings.ContainsAny(next[:strings.Index(next, `"`)], "=:") {
		l.pos = lineEnd + 1 + len(next)
	}
}

// escapeHint gives the way out of a bad escape. In a string it is most often part of a regular expression or a path.
func escapeHint(bad string, mark byte) string {
	const escapes = `the escapes are \n \t \r \\ \" \' and \u{1F600}`
	if mark != '"' || utf8.RuneCountInString(bad) != 2 || bad == `\u` {
		return escapes
	}
	return fmt.Sprintf("for a backslash, as in a Regex, write two: `\\%s`; %s", bad, escapes)
}

// escape reads the escape that text starts with.
func escape(text string) (r rune, size int, problem string) {
	next, width := utf8.DecodeRuneInString(text[1:])
	if width == 0 || next == '\n' {
		return 0, 1, "a backslash cannot continue a literal on the next line"
	}
	if i := strings.IndexRune(`ntr\"'`, next); i >= 0 {
		return rune("\n\t\r\\\"'"[i]), 2, ""
	}
	match := unicodeEscape.FindStringSubmatch(text)
	if match == nil {
		return 0, 1 + width, quote(text[:1+width]) + " is not an escape"
	}
	code, _ := strconv.ParseInt(match[1], 16, 32) // six digits always fit
	if !utf8.ValidRune(rune(code)) {
		return 0, len(match[0]), quote(match[0]) + " is not a Unicode character"
	}
	return rune(code), len(match[0]), ""
}
