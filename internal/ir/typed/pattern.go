package typed

// A Pattern is a pointer to one of the pattern nodes in this file. List and record patterns are written with PatCtor,
// zero with PatLiteral, and () with PatAny.
type Pattern interface {
	At() Node
	pattern()
}

type (
	// PatAny matches anything, and binds it if Def is not nil.
	PatAny struct {
		Node
		Def *Def
	}

	// PatLiteral matches a scalar that is == to Value.
	PatLiteral struct {
		Node
		Value Constant
	}

	// PatSuc matches a Nat above zero whose predecessor matches Pred.
	PatSuc struct {
		Node
		Pred Pattern
	}

	// PatTuple matches each component.
	PatTuple struct {
		Node
		Items []Pattern
	}

	// PatCtor matches a constructor and all of its fields, in declared order.
	PatCtor struct {
		Node
		Ctor *Ctor
		Args []Pattern
	}

	// PatSignal is Head :: Tail. It matches the signal's current value, and binds its tail.
	PatSignal struct {
		Node
		Head Pattern
		Tail *PatAny
	}
)

func (*PatAny) pattern()     {}
func (*PatLiteral) pattern() {}
func (*PatSuc) pattern()     {}
func (*PatTuple) pattern()   {}
func (*PatCtor) pattern()    {}
func (*PatSignal) pattern()  {}
