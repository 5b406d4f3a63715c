package extern

import "github.com/dave/jennifer/jen"

// A Form says how the values of one Rizzo type look in Go. Those of recursive types are cyclic.
type Form struct {
	Kind      Kind
	Type      jen.Code
	Key, Elem *Form
	Variants  []Variant
	Origin    Origin // of a signal
}

// An Origin is the declaration through which a host reaches a signal: the entry point, or a field of a data type.
type Origin struct{ Position, Name string }

// Kind is the outermost layer of a Form.
type Kind uint8

// The kinds, with the fields of Form that each uses.
const (
	Same       Kind = iota // a scalar or the unit, in the Go type that the program uses too
	Cast                   // the same, in a type that a Go conversion reaches
	Integer                // an Int or a Nat, in an integer type of another range
	Slice                  // a List; Elem
	Array                  // a List of a fixed length; Elem
	Optional               // a Maybe, as a pointer that is nil for nothing; Elem
	Flagged                // a Maybe, as a struct; one Variant, whose Fields are the value and a bool
	Pointer                // any type, behind a pointer; Elem is the Form of the same Rizzo type
	Struct                 // a type with one constructor; one Variant
	Constants              // a type whose constructors have no fields; a Variant for each
	Interface              // any data type; a Variant for each constructor
	Collection             // a Map or a Set, as that of package rt/host; Key, and Elem for a Map
	GoMap                  // a Map; Key and Elem
	Handle                 // what is not plain data, which only the generated API can hold; Elem for a signal or channel
)

// A Variant is the Go side of one constructor.
type Variant struct {
	Code    jen.Code // a struct type, or a constant
	Pointer bool     // the interface holds a pointer to the struct
	Fields  []Field  // in the constructor's order
}

// A Field is a field of a Go struct.
type Field struct {
	Name string
	Form *Form
}

// A Binding says how to call the Go function of one extern.
type Binding struct {
	Func     jen.Code
	Params   []*Form // one for each Rizzo parameter; nil for a unit that Go does not take
	Variadic bool
	// Results has the Go results, apart from one that Outcome stands for. If there are several, they make a tuple, and
	// if there are none, the unit.
	Results []*Form
	Outcome Outcome
}

// An Outcome is a last Go result that decides between just and nothing.
type Outcome uint8

// The outcomes.
const (
	Always Outcome = iota // there is no such result
	IfTrue
	IfNoError
)
