package syntax

// A Pattern is a pointer to one of the pattern nodes in this file.
type Pattern interface {
	Node
	pattern()
}

type (
	// PatAny is _.
	PatAny struct {
		Place
	}

	// PatName is a variable, or a constructor (zero and suc too) with zero or more arguments.
	PatName struct {
		Place
		Path Path
		Args []Pattern
	}

	// PatLiteral is a literal or (). A number may be negative.
	PatLiteral struct {
		Place
		Value Value
	}

	// PatTuple has two or more items.
	PatTuple struct {
		Place
		Items []Pattern
	}

	// PatList is [] or [a, b].
	PatList struct {
		Place
		Items []Pattern
	}

	// PatSignal is Head :: Tail.
	PatSignal struct {
		Place
		Head, Tail Pattern
	}

	// PatRecord is Ctor { field = p, other }. It may leave fields out.
	PatRecord struct {
		Place
		Ctor   Path
		Fields []*PatField
	}

	// PatParen is (Pattern).
	PatParen struct {
		Place
		Pattern Pattern
	}

	// PatAnnotated is (Pattern : Type), with its brackets.
	PatAnnotated struct {
		Place
		Pattern Pattern
		Type    Type
	}
)

// A PatField is Name = Pattern. Where only the name is written, Pattern is a PatName with the same span.
type PatField struct {
	Place
	Name    Name
	Pattern Pattern
}

func (*PatAny) pattern()       {}
func (*PatName) pattern()      {}
func (*PatLiteral) pattern()   {}
func (*PatTuple) pattern()     {}
func (*PatList) pattern()      {}
func (*PatSignal) pattern()    {}
func (*PatRecord) pattern()    {}
func (*PatParen) pattern()     {}
func (*PatAnnotated) pattern() {}
