package wire

// A Shape describes a type as far as a host needs it to fill a value from the cells of a table, or to print one as cells.
type Shape struct {
	Kind  ShapeKind
	Names []string // a record's fields, or an enumeration's constructors
	Parts []*Shape // the fields or components, or the one element
}

// ShapeKind is the outermost form of a Shape.
type ShapeKind uint8

// The kinds.
const (
	OtherShape ShapeKind = iota // known only by its JSON
	UnitShape
	BoolShape
	IntShape
	NatShape
	FloatShape
	CharShape
	TextShape
	EnumShape  // constructors without fields
	MaybeShape // of a type that is never null
	ListShape
	TupleShape
	RecordShape // the only constructor of its type
)
