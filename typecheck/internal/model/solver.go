package model

// A Universe holds the built-in types of one program, and counts the work that is done on all its types.
type Universe struct {
	Builtin  *Builtins
	walks    int // numbers the walks over types
	TypeWork int // what is left of it
}

// NewUniverse gives the universe of a new program.
func NewUniverse() *Universe { return &Universe{Builtin: newBuiltins(), TypeWork: baseTypeWork} }

// AllowFor adds to the work that may be done, for so many bytes of source.
func (u *Universe) AllowFor(bytes int) { u.TypeWork += typeWorkPerByte * bytes }

// A Solver makes and solves the unknowns of one module.
type Solver struct {
	*Universe
	Module *Module
	Scope  *Scope
	Level  int // how many generalised bindings are around the expression being checked

	spoilt  func() // is told when a type meets a broken one
	exports []export

	// The running unification.
	trail    []change
	compared int
	equal    map[[2]*Type]bool
}

// NewSolver gives the solver of a module.
func NewSolver(u *Universe, m *Module, spoilt func()) *Solver {
	return &Solver{Universe: u, Module: m, Scope: m.Scope, spoilt: spoilt}
}
