package typed

import (
	"cmp"

	"rizzo2go/internal/diag"
)

// A Program is a checked file with everything that it imports.
type Program struct {
	File     *diag.File
	Doc      string // the comment that opens the file
	Builtins Builtins
	Datas    []*Data // of every module
	Inputs   []*Def  // in order of declaration; each has a KindChan type and no Body
	// Defs holds the top-level definitions of every module. Each comes after all that it mentions, apart from the
	// members of its own recursive group.
	Defs []*Def
	// Main is the entry point, or nil. It has no type parameters: where the user's definition has some, Main is a
	// further Def, last in Defs, that mentions it at the default types.
	Main *Def
	// Outputs are in order of declaration. They are entry points too, so a program with any needs no Main.
	Outputs []*Output
	// Stored is set if package freeze made the program, so that its instances can be saved.
	Stored *Stored
}

// Roots gives the definitions that a run evaluates, with all that they reach: Main, and then the outputs.
func (p *Program) Roots() (roots []*Def) {
	if p.Main != nil {
		roots = append(roots, p.Main)
	}
	for _, o := range p.Outputs {
		roots = append(roots, cmp.Or(o.Follower, o.Def))
	}
	return roots
}

// An Output is a top-level value whose updates leave the program as events. Its Def has no type parameters, and its
// type is Sig A or Later (Sig A), where A is plain data.
type Output struct {
	Def  *Def
	Each bool // A is a list, and each of its items is an event
	// Follower is set in a frozen program. It is a Sig (Maybe A) that is nothing only until a Later has arrived.
	Follower *Def
}

// Initial reports whether the output has a value at the start.
func (o *Output) Initial() bool { return o.Def.Type.Kind == KindSig }

// Item gives the type of one event.
func (o *Output) Item() *Type {
	t := o.Def.Type.Args[0]
	if !o.Initial() {
		t = t.Args[0]
	}
	if o.Each {
		t = t.Args[0]
	}
	return t
}

// A Def is anything that a name can refer to, identified by its address: a top-level or local definition, an input,
// an extern, or a variable that a pattern or a fix binds.
//
// A Def with a Body and no TypeParams is evaluated once where it stands, and its mentions share that value unless they
// are marked Afresh. The Body of a Def with TypeParams is a syntactic value, so it may be evaluated at each mention,
// unless it IsConstant.
// Top-level definitions that the entry point does not reach are not evaluated.
type Def struct {
	Name       string
	Module     string // "" for locals and in the program's own file
	Doc        string
	Span       diag.Span // of the name
	TypeParams []*TypeVar
	Type       *Type
	Body       Expr    // nil for inputs, externs and bound variables
	Extern     *Extern // non-nil for externs
	Partial    bool
}

// IsConstant reports whether d is polymorphic and builds data, so that its mentions at one type share one evaluation.
// Only a syntactic value is polymorphic, and evaluating one reads no signal and makes no signal, channel or timer. So
// neither when nor how often that happens can change a result.
func (d *Def) IsConstant() bool {
	switch body := d.Body.(type) {
	case nil, *Lambda, *Fix, *Var, *Literal, *Prim, *Delay:
		return false
	case *List:
		return len(d.TypeParams) > 0 && len(body.Items) > 0
	case *Construct:
		return len(d.TypeParams) > 0 && len(body.Args) > 0
	}
	return len(d.TypeParams) > 0
}

// CallsGo reports whether d is a user's extern, rather than a primitive or a definition in Rizzo.
func (d *Def) CallsGo() bool { return d.Extern != nil && d.Extern.Path != BuiltinPath }

// BuiltinPath is the Extern.Path of the primitives that std declares. Only std may use it.
const BuiltinPath = "builtin"

// An Extern names a Go function. It is called once it has an argument for every arrow of its type.
//
// Under BuiltinPath, some names are part of the machine: "After" and "Every" make timers, "Now" reads the time, "Note"
// and "Recall" write and read the cell of a loop, "IsPlain" tells whether its argument's type is plain data, "Show"
// prints any plain data, and "Precedes" and "SameKey" order it totally. Every other name there is a function of package
// rt/prim, or with a prefix as in "regex/Split", of that package beside it. Those with the prefix "literal/" run in the
// checker, and are never mentioned. "Before" reads what an upgrade has left behind. A frozen program has "Once" in place
// of "After", which gives the time as "Every" does. "Gather" makes a keyed collection.
type Extern struct {
	Path string // import path
	Name string
}
