package front

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
)

type lexer struct {
	file     *diag.File
	src      string
	pos      int
	tokens   []token
	comments []diag.Span
	errors   []diag.Diagnostic
	reported map[string]bool
}

// lex cuts a file into tokens, of which the last is tEnd, and comments. The tokens have no columns yet.
func lex(file *diag.File) *lexer {
	l := &lexer{file: file, src: file.Text, tokens: make([]token, 0, len(file.Text)/4+1), reported: map[string]bool{}}
	for l.pos < len(l.src) && len(l.errors) <= maxErrors {
		rest := l.src[l.pos:]
		r, _ := utf8.DecodeRuneInString(rest)
		switch {
		case r == ' ' || r == '\n' || r == '\t' || r == '\f':
			l.pos++
		case strings.HasPrefix(rest, "--"):
			l.comment(l.lineEnd())
		case strings.HasPrefix(rest, "{-"):
			l.blockComment()
		case syntax.StartsName(r):
			l.name()
		case isDigit(r):
			l.number()
		case r == '"' || r == '\'':
			l.quoted(rest[0])
		default:
			l.symbol()
		}
	}
	l.emit(token{kind: tEnd}, l.pos)
	return l
}

// emit adds a token that reaches from the current position to end.
func (l *lexer) emit(t token, end int) {
	t.start, t.end = l.pos, end
	l.tokens = append(l.tokens, t)
	l.pos = end
}

func (l *lexer) report(start, end int, message, hint string) {
	l.errors = append(l.errors, diag.Diagnostic{Span: diag.Span{File: l.file, Start: start, End: end}, Message: message, Hint: hint})
}

// reject reports the text up to end and makes it a tBad.
func (l *lexer) reject(end int, message, hint string) {
	l.report(l.pos, end, message, hint)
	l.emit(token{kind: tBad}, end)
}

func (l *lexer) lineEnd() int {
	if n := strings.IndexByte(l.src[l.pos:], '\n'); n >= 0 {
		return l.pos + n
	}
	return len(l.src)
}

// scan gives the end of the run of characters from start that satisfy ok.
func (l *lexer) scan(start int, ok func(rune) bool) int {
	return len(l.src) - len(strings.TrimLeftFunc(l.src[start:], ok))
}

func (l *lexer) comment(end int) {
	l.comments = append(l.comments, diag.Span{File: l.file, Start: l.pos, End: end})
	l.pos = end
}

func (l *lexer) blockComment() {
	depth := 0
	for i := l.pos; i+1 < len(l.src); i++ {
		switch l.src[i : i+2] {
		case "{-":
			depth++
			i++
		case "-}":
			depth--
			i++
			if depth == 0 {
				l.comment(i + 1)
				return
			}
		}
	}
	hint := "end it with `-}`; comments nest, so each `{-` inside needs its own"
	if l.scan(l.pos+2, isDigit) > l.pos+2 {
		hint = "for a negative number after a brace, leave a space: `{ -1`"
	}
	l.report(l.pos, l.pos+2, "this comment is never closed", hint)
	l.emit(token{kind: tBad}, len(l.src))
}

func (l *lexer) name() {
	end := l.scan(l.pos, syntax.ContinuesName)
	// Editors differ in how they store an accented letter, and both ways must be one name.
	t := token{kind: tName, text: norm.NFC.String(l.src[l.pos:end])}
	if k, ok := reservedWords[t.text]; ok {
		t.kind = k
	} else if t.text == "_" {
		t.kind = tUnderscore
	}
	l.emit(t, end)
}

// symbol takes the longest symbol that it knows, so x+-1 needs no spaces.
func (l *lexer) symbol() {
	const longest = len("∃◯")
	for end := min(l.pos+longest, len(l.src)); end > l.pos; end-- {
		text := l.src[l.pos:end]
		if k, ok := punctuation[text]; ok {
			l.emit(token{kind: k, text: text}, end)
		} else if syntax.Op(text).Precedence() > 0 {
			l.emit(token{kind: tOp, text: text}, end)
		} else if t, ok := paperSymbols[text]; ok {
			l.emit(t, end)
		} else if hint, ok := foreignSymbols[text]; ok {
			l.foreign(text, hint)
		} else {
			continue
		}
		return
	}
	l.stray()
}

// setColumns gives each token its column, for tab stops at the given distance, and says whether a tab precedes a token
// on its line.
func setColumns(tokens []token, src string, tabStop int32) (tabs bool) {
	pos, col, first, tab := 0, int32(0), true, false
	for i := range tokens {
		t := &tokens[i]
		for _, r := range src[pos:t.start] {
			switch r {
			case '\n':
				col, first, tab = 0, true, false
			case '\t':
				col, tab = (col/tabStop+1)*tabStop, true
			default:
				col++
			}
		}
		t.col, t.first = col+1, first
		pos, first, tabs = t.start, false, tabs || tab
	}
	return tabs
}
