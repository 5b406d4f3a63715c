package front

import (
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
)

// This file recognises what people write when they think of Haskell, Elm, ML or Go. Nothing in it refuses a valid program.

const (
	recordHint       = "declare it like data Point = point { x : Int, y : Int }"
	namedPatternHint = "name the whole, and take it apart with `case` or `let`"
)

// refuseReserved fails if the next token is a reserved word.
func (p *parser) refuseReserved() {
	if t := p.raw(); p.peek().reserved() && (!t.kind.endsBlock() || p.after(1).kind == tEquals) {
		p.refuse(quote(t.text)+" is a reserved word, so it cannot be a name", "choose another, such as "+quote(t.text+"'"))
	}
}

// refuseForeignDecl fails at a top-level declaration of another language.
func (p *parser) refuseForeignDecl() {
	t, second := p.raw(), p.after(1)
	switch {
	case t.kind.reserved() && (second.kind == tEquals || second.kind == tColon):
		p.refuseReserved()
	case t.kind == tLet:
		p.refuse("a top-level definition has no `let`", "write name = value")
	case t.kind == tType && second.text == "alias" && p.after(2).kind == tName:
		p.next()
		p.refuse("an alias is declared with `type` alone", "remove `alias`")
	case t.kind != tName || second.kind != tName || p.scanItem(p.offside) == tEquals:
	case t.text == "output" && !p.equalsAhead() && !p.atOutput():
		p.next()
		p.refuse("an output is declared with one name and its type", "write "+quote("output "+second.text+" : Sig ...")+" above its definition")
	case t.text == "module" || t.text == "package":
		p.refuse("a file has no "+quote(t.text)+" line", "remove it: a module is named after its file, and names that start with `_` are private")
	case t.text == "class" || t.text == "instance":
		p.refuse("there are no classes or instances", "Eq, Ord, Num, Append and Data are built in; pass anything else as a function")
	case (t.text == "func" || t.text == "def" || t.text == "fn" || t.text == "function") && p.after(2).kind == tLParen:
		p.refuse("a function is not declared with "+quote(t.text), "write "+quote(second.text+" x y = ...")+", with its type on the line above if you like")
	}
}

// refuseLocalHabits fails at a wrong start of a binding.
func (p *parser) refuseLocalHabits() {
	t, second := p.raw(), p.after(1)
	switch {
	case t.kind == tRec && second.kind == tName:
		p.refuse("a definition needs no `rec`", "remove it: one with parameters may call itself")
	case t.kind.startsDecl() && t.kind != tPartial && second.kind == tName, p.atOutput():
		p.refuse(quote(t.text)+" declarations belong at the top level", "move it to the first column")
	case t.kind == tLParen && second.kind == tOp && p.after(2).kind == tRParen,
		(t.kind == tName || t.kind == tUnderscore) && second.kind == tOp && second.text != string(syntax.OpCons) && p.after(2).kind != tLiteral &&
			(p.after(3).kind == tEquals || p.after(3).kind == tColon):
		hint := "give the function a name"
		if second.text == string(syntax.OpAt) || second.text == string(syntax.OpPipe) {
			hint = "leave this out: " + p.describe(second) + " already means what it does in the paper"
		}
		p.fail(diag.Diagnostic{Span: p.span(second), Message: "operators are built in, and cannot be defined", Hint: hint})
	case t.kind == tName && second.kind == tComma && p.after(3).kind == tColon:
		p.next()
		p.refuse("a signature gives the type of one name", "write a line for each")
	}
}

// refuseHeadHabits fails at something foreign after the patterns of a clause, a lambda or a case.
func (p *parser) refuseHeadHabits() {
	switch {
	case p.peek() == tBar:
		p.refuse("a lambda has no guards", "use `if condition then a else b` in its body, or give the function a name")
	case p.atOp(syntax.OpAt) || p.atWord("as"):
		p.refuse("a pattern cannot be named with "+p.describe(p.raw()), namedPatternHint)
	case p.atOp(syntax.OpCons):
		p.refuse("a `::` pattern needs brackets as a parameter", "write (x :: xs)")
	case p.atOp(syntax.OpSub) && p.after(1).kind == tLiteral && p.touches(1):
		p.refuse("a negative number needs brackets here", "write (-"+p.after(1).text+")")
	}
}

// refuseDot fails at a dot that follows an atom but selects no field.
func (p *parser) refuseDot() {
	switch following := p.after(1); {
	case following.kind == tLiteral && p.touches(1) && p.touches(0):
		p.refuse("the parts of a tuple have no numbers", "use `fst` and `snd`, or let (a, b, c) = ...")
	case following.kind == tLiteral && p.touches(1):
		p.refuse("a Float needs a digit before its dot", "write "+quote("0."+following.text))
	case p.touches(0) && p.after(-1).kind == tLiteral:
		p.refuse("a Float needs a digit after its dot", "write "+quote(p.after(-1).text+".0"))
	case p.touches(0):
		p.refuse("expected a name directly after this dot", "")
	case p.touches(1):
		p.refuse("a field is selected without a space before the dot", "write r.field, or (\\r -> r.field) for a function")
	}
	p.refuse("`.` does not compose functions", composeHint)
}

// habitHint gives the likely way out when the next token is not what the grammar needs.
func (p *parser) habitHint() string {
	switch t := p.raw(); t.kind {
	case tOp:
		if t.first && t.col == p.block.col {
			return "to continue the line above, indent this one"
		} else if t.text == string(syntax.OpLt) && p.after(1).text == string(syntax.OpSub) && p.touches(1) {
			return "there is no `<-`; the next event on the channel `k` is `wait k`"
		}
	case tName:
		if t.text == "as" {
			return "a pattern cannot be named with `as`; " + namedPatternHint
		}
	case tDotDot:
		return "for a range of numbers, use List.range"
	case tEquals:
		return "`=` defines a name, and `==` compares"
	case tColon:
		return "an annotation is (e : T), a list with a first item is `cons x xs`, and a signal is `x :: xs`"
	case tBar:
		if p.bracket == tLBracket {
			return "there are no list comprehensions; use List.map and List.filter"
		} else if t.first && t.col == p.block.col && p.block.opener != tOf {
			return "indent a guard further than the definition that it belongs to"
		} else if p.block.opener == tOf {
			return "a case has no `|` before it, and a guard is indented further than its pattern"
		} else if t.first {
			return "guards take the place of the first `=` or `->`, as in f x | x > 0 = 1"
		}
		return "the logical or is `||`"
	case tSemicolon:
		return "a definition ends with its line, and items in brackets are separated by commas"
	case tDot:
		if following := p.after(1); following.kind == tLiteral {
			return "a Float needs a digit before its dot: " + quote("0."+following.text)
		}
		return "a function that selects a field is (\\r -> r.field)"
	case tArrow:
		return "a function is \\x -> e, and a definition is f x = e"
	}
	return ""
}

// refuseLeftover fails at a token that follows a complete top-level declaration.
func (p *parser) refuseLeftover(t *token) {
	if p.atWord("deriving") {
		p.refuseLowerType()
	}
	needs := map[kind]string{tIn: "let", tThen: "if", tElse: "if", tOf: "case", tRParen: "(", tRBracket: "[", tRBrace: "{"}[t.kind]
	switch {
	case needs != "":
		p.refuse("this "+p.describe(t)+" has no "+quote(needs)+" before it", "")
	case t.first && p.itemAhead() == tArrow:
		p.refuse("this case has no open `of` above it", "line it up with the other cases; a `where` ends them all, so for one case use `let`")
	case t.kind == tWhere:
		p.refuse("this `where` follows no definition", "a definition has one `where`, indented under it, which holds all of its local definitions")
	}
	p.refuse(p.describe(t)+" cannot continue this definition", p.habitHint())
}
