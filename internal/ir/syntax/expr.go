package syntax

import "rizzo2go/internal/diag"

// An Expr is a pointer to one of the expression nodes in this file.
type Expr interface {
	Node
	expr()
}

// LiteralKind tells the literals apart.
type LiteralKind uint8

// The kinds of literal.
const (
	UnitLiteral LiteralKind = iota
	IntLiteral
	FloatLiteral
	CharLiteral
	StringLiteral
)

// A Value is what a literal denotes. An IntLiteral sets both Int and Float, and a CharLiteral sets Int.
type Value struct {
	Kind  LiteralKind
	Int   int64
	Float float64
	Text  string
}

// An Op is an infix operator, in its ASCII spelling.
type Op string

// The operators, loosest first.
const (
	OpCons       Op = "::"
	OpInto       Op = "&"
	OpPipe       Op = "|>"
	OpAt         Op = "@"
	OpApplyDelay Op = "<*>"
	OpApplyLater Op = "<|>"
	OpOr         Op = "||"
	OpAnd        Op = "&&"
	OpEq         Op = "=="
	OpNe         Op = "!="
	OpLt         Op = "<"
	OpLe         Op = "<="
	OpGt         Op = ">"
	OpGe         Op = ">="
	OpAppend     Op = "++"
	OpAdd        Op = "+"
	OpSub        Op = "-"
	OpMul        Op = "*"
	OpDiv        Op = "/"
	OpRem        Op = "%"
)

type (
	// Literal is a scalar or (). A number is written without a sign. Its Int is negative only in the operand of
	// -9223372036854775808, where it has wrapped, so that negating it gives the smallest Int.
	Literal struct {
		Place
		Value Value
	}

	// Var is a variable or a constructor.
	Var struct {
		Place
		Path Path
	}

	// Prim is one of never, wait, watch, select, head, tail and chan. Its arguments are in an Apply around it.
	Prim struct {
		Place
		Name string
	}

	// OpFunc is an operator as a function, such as (+). It is never OpPipe, which is not a function.
	OpFunc struct {
		Place
		Op Op
	}

	// Apply applies Func to one or more arguments.
	Apply struct {
		Place
		Func Expr
		Args []Expr
	}

	// Binary is Left Op Right.
	Binary struct {
		Place
		Op          Op
		OpSpan      diag.Span
		Left, Right Expr
	}

	// Negate is -Operand.
	Negate struct {
		Place
		Operand Expr
	}

	// Delay is delay Body.
	Delay struct {
		Place
		Body Expr
	}

	// Lambda is \Params -> Body, with one or more parameters.
	Lambda struct {
		Place
		Params []Pattern
		Arrow  diag.Span
		Body   Expr
	}

	// Fix is fix Self -> Body. Self may be _.
	Fix struct {
		Place
		Self  Name
		Arrow diag.Span
		Body  Expr
	}

	// Let is let Decls in Body.
	Let struct {
		Place
		Decls []Decl
		In    diag.Span
		Body  Expr
	}

	// If is if Cond then Then else Else.
	If struct {
		Place
		Cond, Then, Else Expr
	}

	// Case is case Subject of Arms, or rec Subject of Arms, with one or more arms.
	Case struct {
		Place
		Rec     bool
		Braces  bool // the form without layout
		Subject Expr
		Arms    []*Arm
	}

	// Guarded is one or more guards. It only occurs as the Body of a Clause, a PatternBinding or an Arm.
	Guarded struct {
		Place
		Guards []*Guard
	}

	// Tuple has two or more items.
	Tuple struct {
		Place
		Items []Expr
	}

	// List is [a, b].
	List struct {
		Place
		Items []Expr
	}

	// Record is Ctor { field = e }.
	Record struct {
		Place
		Ctor   Path
		Fields []*FieldValue
	}

	// Update is { Record | field = e }, with one or more fields.
	Update struct {
		Place
		Record Expr
		Fields []*FieldValue
	}

	// Access is Record.Field.
	Access struct {
		Place
		Record Expr
		Field  Name
	}

	// Paren is (Expr).
	Paren struct {
		Place
		Expr Expr
	}

	// Annotated is (Expr : Type), with its brackets.
	Annotated struct {
		Place
		Expr Expr
		Type Type
	}

	// BadExpr could not be read.
	BadExpr struct {
		Place
	}
)

// A Guard is | Cond = Body, or in an Arm, | Cond -> Body.
type Guard struct {
	Place
	Cond Expr
	Mark diag.Span
	Body Expr
}

// An Arm is Pattern -> Body. If Body is Guarded, the guards have the arrows.
type Arm struct {
	Place
	Pattern Pattern
	Arrow   diag.Span
	Body    Expr
}

// A FieldValue is Name = Value.
type FieldValue struct {
	Place
	Name  Name
	Value Expr
}

func (*Literal) expr()   {}
func (*Var) expr()       {}
func (*Prim) expr()      {}
func (*OpFunc) expr()    {}
func (*Apply) expr()     {}
func (*Binary) expr()    {}
func (*Negate) expr()    {}
func (*Delay) expr()     {}
func (*Lambda) expr()    {}
func (*Fix) expr()       {}
func (*Let) expr()       {}
func (*If) expr()        {}
func (*Case) expr()      {}
func (*Guarded) expr()   {}
func (*Tuple) expr()     {}
func (*List) expr()      {}
func (*Record) expr()    {}
func (*Update) expr()    {}
func (*Access) expr()    {}
func (*Paren) expr()     {}
func (*Annotated) expr() {}
func (*BadExpr) expr()   {}
