package typed

import "rizzo2go/internal/diag"

// An Expr is a pointer to one of the expression nodes in this file.
type Expr interface {
	At() Node
	expr()
}

// A Node is what every expression and pattern has.
type Node struct {
	Span diag.Span
	Type *Type
}

// At gives the node's place and type.
func (n Node) At() Node { return n }

// A Constant is a scalar. Which field counts depends on the type, once that is instantiated: Int for Int, Nat and Char,
// Float for Float, Text for String and none for the unit. An integer literal sets both Int and Float.
type Constant struct {
	Int   int64
	Float float64
	Text  string
}

// A Clause is one arm of a Lambda, Case or Rec. Clauses are tried top down.
type Clause struct {
	Patterns []Pattern // one for each parameter of a Lambda, else one
	Body     Expr
	// Guarded is set if the clause has guards that can all fail, in which case the next clause is tried. Body is then a
	// chain, perhaps inside one Let: each link is a Case on a Bool, with a result for true and then the rest of the chain
	// for false, and the end is Unmatched. Guards that cannot all fail are such a chain too, with an ordinary end.
	Guarded bool
}

type (
	// Literal is a scalar or ().
	Literal struct {
		Node
		Value Constant
	}

	// Var mentions a Def.
	Var struct {
		Node
		Def      *Def
		TypeArgs []*Type // one for each of Def.TypeParams, in recursive mentions too
		// Afresh is set on a mention from inside the Def's own recursive group, which evaluates its Body again.
		Afresh bool
	}

	// Lambda is a curried function that matches once all of its one or more arguments have arrived.
	Lambda struct {
		Node
		Clauses []Clause
	}

	// Apply applies Func to one or more arguments, one after another.
	Apply struct {
		Node
		Func Expr
		Args []Expr
	}

	// Let defines names for Body. Defs are in order of evaluation, like Program.Defs, and all are in scope in all.
	Let struct {
		Node
		Defs []*Def
		Body Expr
	}

	// Case matches Subject.
	Case struct {
		Node
		Subject Expr
		Clauses []Clause
	}

	// Unmatched ends the guards of a Guarded clause, and occurs nowhere else.
	Unmatched struct{ Node }

	// Rec is primitive recursion on a Nat or a data type. Each pattern is a PatAny without a Def, a PatLiteral, a PatSuc
	// or a PatCtor. Inside the last two, each place where the declared field type mentions the data type itself (for
	// suc, the predecessor) holds the pair (original, result), and the patterns have those types.
	Rec struct {
		Node
		Subject Expr
		Clauses []Clause
	}

	// Fix is the guarded fixed point. Self has the type Delay of the node's type.
	Fix struct {
		Node
		Self *Def
		Body Expr
	}

	// Delay is delay Body, which does not evaluate Body.
	Delay struct {
		Node
		Body Expr
	}

	// Construct applies a constructor to all of its fields, in declared order.
	Construct struct {
		Node
		Ctor *Ctor
		Args []Expr
	}

	// Tuple has two or more components.
	Tuple struct {
		Node
		Items []Expr
	}

	// List is a list literal, kept flat since it may be long.
	List struct {
		Node
		Items []Expr
	}

	// Prim applies a strict primitive to all of its arguments.
	Prim struct {
		Node
		Op   Op
		Args []Expr
	}
)

// Op is a strict primitive.
type Op uint8

// The primitives. On Float they follow IEEE 754, with % as C's fmod. Comparisons work on any plain data, by constructor
// order and then field by field, and strings by code point. The first pair of parts that are not equal decides, so where
// that pair holds a NaN, only != is true.
const (
	OpAdd Op = iota
	OpSub
	OpMul
	OpDiv
	OpRem
	OpNeg // on Nat, always 0
	OpAppend
	OpEq
	OpNe
	OpLt
	OpLe
	OpGt
	OpGe

	OpCons // h :: t
	OpHead
	OpTail
	OpChan
	OpNever
	OpWait
	OpWatch
	OpSelect
	OpApplyDelay // f <*> x
	OpApplyLater // f <|> x; f |> x has a Delay node as its first argument

	// Only a frozen program has these.
	OpForce  // the value of a Delay
	OpUnused // stands for an argument that its function ignores, and has no arguments itself
)

func (*Literal) expr()   {}
func (*Var) expr()       {}
func (*Lambda) expr()    {}
func (*Apply) expr()     {}
func (*Let) expr()       {}
func (*Case) expr()      {}
func (*Unmatched) expr() {}
func (*Rec) expr()       {}
func (*Fix) expr()       {}
func (*Delay) expr()     {}
func (*Construct) expr() {}
func (*Tuple) expr()     {}
func (*List) expr()      {}
func (*Prim) expr()      {}
