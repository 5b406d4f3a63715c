package syntax

import "rizzo2go/internal/diag"

// A Node is any part of the syntax tree.
type Node interface {
	At() diag.Span
}

// Place is embedded in every node.
type Place struct {
	Span diag.Span
}

// At gives the source that the node covers.
func (p Place) At() diag.Span { return p.Span }

// A File is one parsed source file.
type File struct {
	Source   *diag.File
	Doc      string      // the comment that opens the file, if it is not the Doc of a declaration
	Decls    []Decl      // in source order, imports too
	Comments []diag.Span // all of them, in source order
}

// A Name is one identifier. The zero Name is absent.
type Name struct {
	Place
	Text string
}

// A Path is a name that may be qualified, as in List.map.
type Path struct {
	Place
	Module Name // absent if there is no qualifier
	Name   Name
}

// String gives the path as it is written in ASCII.
func (p Path) String() string {
	if p.Module.Text == "" {
		return p.Name.Text
	}
	return p.Module.Text + "." + p.Name.Text
}

// A Decl is a pointer to one of the declarations in this file. Only Signature, Binding, PatternBinding and BadDecl occur
// in a let or a where. Each Doc is the text of the comment directly above, without its comment marks.
type Decl interface {
	Node
	decl()
}

type (
	// Import is import Module, import Module (..) or import Module (a, B). A path in quotes may stand for Module, and
	// as Name may follow it.
	Import struct {
		Place
		Path   string // with slashes, from the file's folder; "" if there are no quotes
		Module Name   // for a path, its last element, with the span of the whole literal
		As     Name
		All    bool
		Names  []Name
	}

	// Data declares a data type with one or more constructors.
	Data struct {
		Place
		Doc    string
		Name   Name
		Params []Name
		Ctors  []*Ctor
	}

	// Alias is type Name Params = Type.
	Alias struct {
		Place
		Doc    string
		Name   Name
		Params []Name
		Type   Type
	}

	// Input is input Name : Type.
	Input struct {
		Place
		Doc  string
		Name Name
		Type Type
	}

	// Extern is extern Name : Scheme = "Target".
	Extern struct {
		Place
		Doc    string
		Name   Name
		Scheme Scheme
		Target *Literal // a string
	}

	// Signature is Name : Scheme. It need not stand next to its Binding. At the top level, output or output each may
	// precede it.
	Signature struct {
		Place
		Doc     string
		Partial bool
		Output  bool
		Each    bool
		Name    Name
		Scheme  Scheme
	}

	// Binding is a value (one clause without parameters) or a run of adjacent clauses with parameters and one name.
	// The clauses may differ in their number of parameters, and the name may be a constructor's, as in let just x = e.
	Binding struct {
		Place
		Doc     string
		Name    Name // that of the first clause
		Clauses []*Clause
	}

	// PatternBinding is Pattern = Body, where Pattern is not a plain name. It does not occur at the top level.
	PatternBinding struct {
		Place
		Pattern Pattern
		Body    Expr
		Where   []Decl
	}

	// BadDecl could not be read. It lists the names that it seems to declare, whose uses deserve no further error.
	BadDecl struct {
		Place
		Values []Name
		Ctors  []Name
		Fields []Name
		Types  []Name
		Module Name // of an import
	}
)

// Qualifier gives the name by which the file knows the module.
func (d *Import) Qualifier() Name {
	if d.As.Text != "" {
		return d.As
	}
	return d.Module
}

// Modifiers gives the words before the name, each with a space after it.
func (d *Signature) Modifiers() string {
	switch {
	case d.Partial:
		return "partial "
	case d.Each:
		return "output each "
	case d.Output:
		return "output "
	}
	return ""
}

// A Ctor is one constructor of a Data.
type Ctor struct {
	Place
	Doc    string
	Name   Name
	Record bool // its fields are named, and there is at least one
	Fields []*CtorField
}

// A CtorField is one field of a Ctor.
type CtorField struct {
	Place
	Doc  string
	Name Name // absent unless the constructor is a record
	Type Type
}

// A Clause is Name Params = Body where Where. The names of Where are in scope in Body and see Params.
type Clause struct {
	Place
	Name   Name
	Params []Pattern
	Body   Expr
	Where  []Decl
}

func (*Import) decl()         {}
func (*Data) decl()           {}
func (*Alias) decl()          {}
func (*Input) decl()          {}
func (*Extern) decl()         {}
func (*Signature) decl()      {}
func (*Binding) decl()        {}
func (*PatternBinding) decl() {}
func (*BadDecl) decl()        {}
