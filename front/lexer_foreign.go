package front

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/runenames"
)

const (
	curlyQuotes = "“”„‘’"
	commentHint = "a comment is `-- to the end of the line` or `{- between these -}`"
	composeHint = "compose functions with a lambda: \\x -> f (g x)"
	bindHint    = "a name is defined once, with `=`, and never assigned to"
	minusHint   = "it only looks like a minus sign; type `-`"
)

// foreignSymbols gives the way out for each symbol that people bring from other languages or paste from typeset text.
// None is the start of a valid run of tokens.
var foreignSymbols = map[string]string{
	"//": commentHint + "; `/` also divides integers", "/*": commentHint, "#": commentHint,
	"/=": "write `!=`", "!==": "write `!=`", "≠": "write `!=`", "===": "write `==`", "≤": "write `<=`", "≥": "write `>=`",
	"∧": "write `&&`", "∨": "write `||`", "!": "write `not x`", "¬": "write `not x`",
	"$": "use brackets: f (g x)", "<|": "use brackets: f (g x)",
	"<$>": "write `f |> later` for a Later, `map f s` for a signal and `List.map f xs` for a list",
	">>":  composeHint, "<<": composeHint, "∘": composeHint,
	">>=": "there are no monads; use `case` or `let`", "<>": "`++` joins strings and lists",
	"^": "the Math module has powers", "**": "the Math module has powers",
	":=": bindHint, "+=": bindHint, "-=": bindHint, "*=": bindHint,
	"?": "write `if c then a else b`", "`": "write a function before its arguments, and a String in double quotes",
	"−": minusHint, "–": minusHint, "—": "a comment starts with two plain hyphens, `--`",
	"⇒": "write `=>` after a constraint, and `->` elsewhere", "∷": "write `::`",
	"∃": "the paper's symbol for Later is `∃◯`, without a space",
	"∀": "the paper's symbol for Delay is `∀◯`, without a space; type variables need no quantifier",
}

func (l *lexer) foreign(text, hint string) {
	end := l.pos + len(text)
	message := quote(text) + " is not part of Rizzo"
	switch text {
	case "/*":
		l.reportOnce(end, message, hint)
		_, rest, _ := strings.Cut(l.src[end:], "*/")
		l.pos = len(l.src) - len(rest)
	case "//", "#", "—":
		l.reportOnce(end, message, hint)
		if before := strings.TrimRight(l.src[:l.pos], " \t"); before != "" && !strings.HasSuffix(before, "\n") {
			l.emit(token{kind: tBad}, end) // it may have been meant as an operator
		}
		l.pos = l.lineEnd()
	case "`":
		l.report(l.pos, end, "backquotes are not part of Rizzo", hint)
		l.emit(token{kind: tBad}, l.past(end, "`"))
	default:
		l.reject(end, message, hint)
	}
}

// reportOnce is for faults that come in dozens, from a habit or from pasted text.
func (l *lexer) reportOnce(end int, message, hint string) {
	if !l.reported[message] {
		l.reported[message] = true
		l.report(l.pos, end, message, hint)
	}
}

// past gives the offset after the next of the marks on the line, or from if there is none.
func (l *lexer) past(from int, marks string) int {
	n := strings.IndexAny(l.src[from:], marks+"\n")
	if n < 0 || l.src[from+n] == '\n' {
		return from
	}
	_, size := utf8.DecodeRuneInString(l.src[from+n:])
	return from + n + size
}

// stray reports a character that starts no token.
func (l *lexer) stray() {
	r, size := utf8.DecodeRuneInString(l.src[l.pos:])
	end := l.pos + size
	switch {
	case strings.ContainsRune(curlyQuotes, r):
		straight, closers := `"`, `“”"`
		if r == '‘' || r == '’' {
			straight, closers = "'", "‘’'"
		}
		l.report(l.pos, end, fmt.Sprintf("`%c` is a curly quote, as word processors make them", r), "use the straight "+straight)
		l.emit(token{kind: tBad}, l.past(end, closers))
	case unicode.IsSpace(r):
		l.reportOnce(end, describeRune(r)+" looks like a space but is not one", "replace each in this file with an ordinary space")
		l.pos = end
	case unicode.In(r, unicode.Cc, unicode.Cf):
		l.reportOnce(end, describeRune(r)+" is an invisible character", "delete each in this file")
		l.emit(token{kind: tBad}, end)
	default:
		l.reject(l.scan(end, func(next rune) bool { return next == r }),
			fmt.Sprintf("`%c`, %s, cannot stand outside a string or a comment", r, describeRune(r)), "")
	}
}

func describeRune(r rune) string {
	name := strings.ToLower(runenames.Name(r))
	switch {
	case r == '\u00A0':
		name = "non-breaking space"
	case r == '\uFEFF':
		name = "byte-order mark"
	case name == "" || name[0] == '<':
		return fmt.Sprintf("%U", r)
	}
	return fmt.Sprintf("%U (%s)", r, name)
}

// quote sets source text off in a message, and keeps it short.
func quote(text string) string {
	const most = 40
	if utf8.RuneCountInString(text) > most {
		text = string([]rune(text)[:most]) + "…"
	}
	return "`" + text + "`"
}
