package front

import (
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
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
	text       string // a name in NFC, the ASCII form of a symbol, or a literal as written
	value      *Value // of a literal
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

type associativity uint8

const (
	groupsLeft associativity = iota
	groupsRight
	groupsNot
)

type fixity struct {
	precedence int
	groups     associativity
}

var fixities = map[Op]fixity{
	OpCons: {1, groupsRight},
	OpPipe: {2, groupsRight}, OpAt: {2, groupsRight},
	OpApplyDelay: {3, groupsLeft}, OpApplyLater: {3, groupsLeft},
	OpOr:  {4, groupsRight},
	OpAnd: {5, groupsRight},
	OpEq:  {6, groupsNot}, OpNe: {6, groupsNot}, OpLt: {6, groupsNot}, OpLe: {6, groupsNot}, OpGt: {6, groupsNot}, OpGe: {6, groupsNot},
	OpAppend: {7, groupsRight},
	OpAdd:    {8, groupsLeft}, OpSub: {8, groupsLeft},
	OpMul: {9, groupsLeft}, OpDiv: {9, groupsLeft}, OpRem: {9, groupsLeft},
}

// Precedence is higher for an operator that binds more tightly.
func (op Op) Precedence() int { return fixities[op].precedence }

func startsName(r rune) bool { return r == '_' || r != 'λ' && unicode.IsLetter(r) }

// ContinuesName reports whether r may be a later character of a name.
func ContinuesName(r rune) bool {
	return startsName(r) || r == '\'' || unicode.IsDigit(r) || '₀' <= r && r <= '₉' || unicode.In(r, unicode.Mn, unicode.Mc)
}

// ReservedWords lists the words that cannot be names, in order.
func ReservedWords() []string { return slices.Sorted(maps.Keys(reservedWords)) }

// IsUpper reports whether a name starts with a capital letter.
func IsUpper(name string) bool {
	r, _ := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(r) || unicode.IsTitle(r)
}

// isLower is not the opposite of IsUpper: some scripts have no case, and a private name may have either after its _.
func isLower(name string) bool {
	r, _ := utf8.DecodeRuneInString(name)
	return unicode.IsLower(r)
}

func capitalise(name string) string {
	_, size := utf8.DecodeRuneInString(name)
	return strings.ToUpper(name[:size]) + name[size:]
}
