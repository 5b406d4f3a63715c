package front

import (
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"rizzo2go/internal/ir/syntax"
)

type kind uint8

const (
	tEnd kind = iota // of the file, or of the current item of a block
	tBad             // the lexer has reported it
	tName
	tLiteral
	tOp
	tUnderscore
	tBackslash
	tArrow
	tFatArrow
	tDot
	tDotDot
	tColon
	tEquals
	tBar
	tComma
	tSemicolon
	tLParen
	tRParen
	tLBracket
	tRBracket
	tLBrace
	tRBrace
	tModality // ∃◯ or ∀◯

	// The reserved words come last.
	tData
	tType
	tInput
	tImport
	tExtern
	tPartial
	tWhere
	tLet
	tIn
	tCase
	tOf
	tRec
	tFix
	tIf
	tThen
	tElse
	tDelay
	tPrim
)

func (k kind) reserved() bool { return k >= tData }

// startsDecl holds for the words that only a top-level declaration starts with.
func (k kind) startsDecl() bool { return tData <= k && k <= tPartial }

func (k kind) opens() bool { return k == tLParen || k == tLBracket || k == tLBrace }

func (k kind) closes() bool { return k == tRParen || k == tRBracket || k == tRBrace }

// endsBlock holds for the tokens that close a block wherever they stand.
func (k kind) endsBlock() bool {
	switch k {
	case tIn, tThen, tElse, tOf, tWhere, tComma, tSemicolon:
		return true
	}
	return k.closes()
}

type token struct {
	kind       kind
	first      bool  // on its line
	col        int32 // from 1, with tabs expanded
	start, end int
	text       string        // a name in NFC, the ASCII form of a symbol, or a literal as written
	value      *syntax.Value // of a literal
}

var reservedWords = map[string]kind{
	"data": tData, "type": tType, "input": tInput, "import": tImport, "extern": tExtern, "partial": tPartial,
	"where": tWhere, "let": tLet, "in": tIn, "case": tCase, "of": tOf, "rec": tRec, "fix": tFix,
	"if": tIf, "then": tThen, "else": tElse, "delay": tDelay,
	"never": tPrim, "wait": tPrim, "watch": tPrim, "select": tPrim, "head": tPrim, "tail": tPrim, "chan": tPrim,
}

var punctuation = map[string]kind{
	`\`: tBackslash, "->": tArrow, "=>": tFatArrow, ".": tDot, "..": tDotDot, ":": tColon, "=": tEquals, "|": tBar,
	",": tComma, ";": tSemicolon, "(": tLParen, ")": tRParen, "[": tLBracket, "]": tRBracket, "{": tLBrace, "}": tRBrace,
}

// paperSymbols gives the token for each of the paper's symbols. Fonts draw the two circles alike, so both serve.
var paperSymbols = map[string]token{
	"λ": {kind: tBackslash, text: `\`}, "→": {kind: tArrow, text: "->"},
	"×": {kind: tOp, text: "*"}, "⊛": {kind: tOp, text: "<*>"}, "⧁": {kind: tOp, text: "<|>"}, "▷": {kind: tOp, text: "|>"},
	"∃◯": {kind: tModality, text: "Later"}, "∃○": {kind: tModality, text: "Later"},
	"∀◯": {kind: tModality, text: "Delay"}, "∀○": {kind: tModality, text: "Delay"},
}

// ReservedWords lists the words that cannot be names, in order.
func ReservedWords() []string { return slices.Sorted(maps.Keys(reservedWords)) }

// isLower is not the opposite of IsUpper: some scripts have no case, and a private name may have either after its _.
func isLower(name string) bool {
	r, _ := utf8.DecodeRuneInString(name)
	return unicode.IsLower(r)
}

func capitalise(name string) string {
	_, size := utf8.DecodeRuneInString(name)
	return strings.ToUpper(name[:size]) + name[size:]
}
