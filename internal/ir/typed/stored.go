package typed

// Stored lists all that an instance of a frozen program can hold between steps. Package freeze says how such a program
// differs from others. Equal types in Stored are the same pointer.
type Stored struct {
	// Catalogue is the text that package rt/state reads. It has the same Forms in the same order.
	Catalogue []byte
	Forms     []*Form
	// Codes gives the form of each piece of code that can be stored. Pieces that are equal share one.
	Codes map[Code]*Form
	// Timed is what UsesTime gave before the program was frozen.
	Timed bool
}

// A Code is a top-level function that holds its first few arguments.
type Code struct {
	Def  *Def
	Held int
}

// A Form is one way to make a stored value, from fields.
type Form struct {
	Index  int
	Kind   FormKind
	Type   *Type
	Fields []*Type

	Ctor *Ctor // nil for a tuple
	// Code.Def is also the input or the top-level value. Of the held arguments, those that it Ignores have no field.
	Code Code
	Body Expr // of the Delay that a FormDelay or a FormThen stands for
	// Reaches lists the forms of the top-level values that the code mentions.
	Reaches []*Form
}

// FormKind is the kind of a Form. Its text is part of the stored format.
type FormKind string

// The kinds, with their fields.
const (
	FormText    FormKind = "text"
	FormCtor    FormKind = "constructor"
	FormClosure FormKind = "closure" // the held arguments, which are not all
	FormDelay   FormKind = "delay"   // all the arguments
	FormNever   FormKind = "never"
	FormWait    FormKind = "wait"   // a channel or a timer
	FormWatch   FormKind = "watch"  // a signal
	FormTail    FormKind = "tail"   // a signal
	FormSelect  FormKind = "select" // two Laters
	FormThen    FormKind = "then"   // all the arguments but the last, and the Later that gives that one
	FormSignal  FormKind = "signal" // head and tail
	FormInput   FormKind = "input"
	FormChannel FormKind = "channel" // its number, or 0
	FormCell    FormKind = "cell"    // the value last noted
	FormTimer   FormKind = "timer"   // the time to its deadline, and its period or 0
	FormStopped FormKind = "stopped timer"
	// FormPort is the signal of one key's values: the source of events, the key and the head.
	FormPort FormKind = "port"
	// FormCollection is a keyed collection: the five arguments of the builtin Gather, a list of each member's port and
	// signal in the order of the keys, and the head.
	FormCollection FormKind = "collection"
	FormValue      FormKind = "value"  // a top-level value
	FormOutput     FormKind = "output" // an Output.Follower
)

// Defines reports whether the form gives a top-level value.
func (f *Form) Defines() bool { return f.Kind == FormValue || f.Kind == FormOutput }

// Ignores reports whether no clause of the function looks at one of its arguments.
func (l *Lambda) Ignores(param int) bool {
	for _, c := range l.Clauses {
		if p, ok := c.Patterns[param].(*PatAny); !ok || p.Def != nil {
			return false
		}
	}
	return true
}

// Suspended takes apart the body of a Delay in a frozen program.
func Suspended(body Expr) (code *Def, args []Expr) {
	if call, ok := body.(*Apply); ok {
		body, args = call.Func, call.Args
	}
	return body.(*Var).Def, args
}
