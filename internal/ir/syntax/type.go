package syntax

// A Type is a pointer to one of the type nodes in this file.
type Type interface {
	Node
	typ()
}

// A Scheme is a type under its constraints, as in (Ord A, Num B) => A -> B.
type Scheme struct {
	Constraints []*Constraint
	Type        Type
}

// A Constraint is Class Var.
type Constraint struct {
	Place
	Class, Var Name
}

type (
	// TypeName is a declared type or a type variable, applied to zero or more arguments. The paper's symbols are given
	// the names Later and Delay, and both 1 and () the name Unit.
	TypeName struct {
		Place
		Path Path
		Args []Type
	}

	// TypeFunc is From -> To.
	TypeFunc struct {
		Place
		From, To Type
	}

	// TypeTuple is A * B * C, with two or more items.
	TypeTuple struct {
		Place
		Items []Type
	}

	// TypeSum is Left + Right. It groups to the right, and binds looser than * and tighter than ->.
	TypeSum struct {
		Place
		Left, Right Type
	}

	// TypeParen is (Type).
	TypeParen struct {
		Place
		Type Type
	}

	// BadType could not be read.
	BadType struct {
		Place
	}
)

func (*TypeName) typ()  {}
func (*TypeFunc) typ()  {}
func (*TypeTuple) typ() {}
func (*TypeSum) typ()   {}
func (*TypeParen) typ() {}
func (*BadType) typ()   {}
