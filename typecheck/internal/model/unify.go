package model

import "rizzo2go/internal/ir/typed"

// A Class is a set of the built-in constraints.
type Class uint8

const (
	ClassEq Class = 1 << iota
	ClassOrd
	ClassNum
	ClassAppend
	ClassData // what an input can carry

	ClassPlain = ClassEq | ClassOrd
)

var ClassNames = []string{"Eq", "Ord", "Num", "Append", "Data"} // by bit

// Implied adds what follows from the classes: numbers are ordered, what is ordered has equality, and that is data.
func (cl Class) Implied() Class {
	if cl&ClassNum != 0 {
		cl |= ClassOrd
	}
	if cl&ClassOrd != 0 {
		cl |= ClassEq
	}
	if cl&ClassEq != 0 {
		cl |= ClassData
	}
	return cl
}

// Names lists the classes that no other in the set implies.
func (cl Class) Names() []string {
	var names []string
	for i, name := range ClassNames {
		if bit := Class(1) << i; cl&bit != 0 && (cl&^bit).Implied()&bit == 0 {
			names = append(names, name)
		}
	}
	return names
}

// A Clash is why two types cannot be made equal.
type Clash struct {
	Cause ClashCause
	Part  *Type // the part at fault
	Other *Type // for differ, the part that it met
	Class Class // for unsatisfied
}

type ClashCause uint8

const (
	Differ ClashCause = iota
	ContainsItself
	Escapes // a signature's type variable would be seen outside its definition
	Unsatisfied
	Oversized
)

// A change records a variable as it was before the running unification altered it.
type change struct {
	typ     *Type
	level   int
	classes Class
}

// Unify makes two types equal, or leaves both as they were and says why it cannot.
func (c *Solver) Unify(found, want *Type) *Clash {
	why := c.attempt(found, want)
	if why != nil {
		c.undo()
	}
	return why
}

// Fits reports whether the types could be made equal, and changes nothing.
func (c *Solver) Fits(found, want *Type) bool {
	defer c.undo()
	return c.attempt(found, want) == nil
}

func (c *Solver) attempt(found, want *Type) *Clash {
	c.trail, c.compared, c.equal = c.trail[:0], 0, nil
	return c.equate(found, want)
}

func (c *Solver) undo() {
	for i := len(c.trail) - 1; i >= 0; i-- {
		old := c.trail[i]
		old.typ.link, old.typ.Level, old.typ.Classes = nil, old.level, old.classes
	}
	c.trail = c.trail[:0]
}

func (c *Solver) save(t *Type) { c.trail = append(c.trail, change{t, t.Level, t.Classes}) }

func (c *Solver) equate(a, b *Type) *Clash {
	a, b = a.Find(), b.Find()
	switch {
	case a.Broken:
		c.spoil(b)
		return nil
	case b.Broken:
		c.spoil(a)
		return nil
	case a == b:
		return nil
	case a.IsUnknown() && (!b.IsUnknown() || a.rank <= b.rank):
		return c.solve(a, b)
	case b.IsUnknown():
		return c.solve(b, a)
	case a.Kind != b.Kind || a.Kind == typed.KindVar || a.Data != b.Data || len(a.Args) != len(b.Args):
		return &Clash{Cause: Differ, Part: a, Other: b}
	case len(a.Args) == 0 || c.alreadyEqual(a, b):
		return nil
	}
	for i := range a.Args {
		if why := c.equate(a.Args[i], b.Args[i]); why != nil {
			return why
		}
	}
	return nil
}

// alreadyEqual keeps unification linear on types that share parts. Small types do not pay for the table.
func (c *Solver) alreadyEqual(a, b *Type) bool {
	const small = 64
	if c.compared++; c.compared < small {
		return false
	}
	if c.equal == nil {
		c.equal = map[[2]*Type]bool{}
	}
	seen := c.equal[[2]*Type{a, b}]
	c.equal[[2]*Type{a, b}] = true
	return seen
}

// spoil marks the unknowns of a type that met a broken one, so that they cause no further error.
func (c *Solver) spoil(t *Type) {
	c.spoilt()
	c.Visit(t, func(part *Type) {
		if part.IsUnknown() {
			c.save(part)
			part.link = BrokenType()
		}
	})
}

// solve links the unknown u to t.
func (c *Solver) solve(u, t *Type) *Clash {
	var why *Clash
	size := c.Visit(t, func(part *Type) {
		switch {
		case part == u:
			why = &Clash{Cause: ContainsItself, Part: u}
		case part.Kind != typed.KindVar || part.Level <= u.Level:
		case part.Param != nil:
			why = &Clash{Cause: Escapes, Part: part}
		default:
			c.save(part)
			part.Level = u.Level
		}
	})
	if size > MaxTypeSize {
		return &Clash{Cause: Oversized}
	}
	if why == nil {
		why = c.require(t, u.Classes)
	}
	if why == nil {
		c.save(u)
		u.link, t.rank = t, max(t.rank, u.rank+1)
	}
	return why
}

// require makes t satisfy the classes.
func (c *Solver) require(t *Type, classes Class) *Clash {
	t = t.Find()
	if classes == 0 {
		return nil
	}
	if t.Kind == typed.KindVar {
		return c.requireOfVar(t, classes)
	}
	if classes&ClassNum != 0 && t.Kind != typed.KindInt && t.Kind != typed.KindNat && t.Kind != typed.KindFloat {
		return &Clash{Cause: Unsatisfied, Part: t, Class: ClassNum}
	}
	if classes&ClassAppend != 0 && t.Kind != typed.KindString && t.Data != c.Builtin.List {
		return &Clash{Cause: Unsatisfied, Part: t, Class: ClassAppend}
	}
	var why *Clash
	if plain := classes & ClassPlain; plain != 0 {
		c.Visit(t, func(part *Type) {
			switch {
			case why != nil:
			case part.Kind == typed.KindVar:
				why = c.requireOfVar(part, plain)
			case c.SpoilsPlain(part):
				why = &Clash{Cause: Unsatisfied, Part: part, Class: plain}
			}
		})
	} else if classes&ClassData != 0 {
		why = c.requireData(t)
	}
	return why
}

// requireData makes t plain data, but for any Map or Set in it.
func (c *Solver) requireData(t *Type) (why *Clash) {
	seen := map[*DataType]bool{}
	for i, work := 0, []*Type{t}; i < len(work) && why == nil; i++ {
		c.Visit(work[i], func(part *Type) {
			switch d := part.Data; {
			case why != nil:
			case part.Kind == typed.KindVar && i == 0: // any later one is a parameter of a declaration
				why = c.requireOfVar(part, ClassData)
			case !c.SpoilsPlain(part) || d != nil && (d.IsCollection() || seen[d]):
			case d == nil || d.HiddenBy != nil && d.HiddenBy != c.Module:
				why = &Clash{Cause: Unsatisfied, Part: part, Class: ClassEq} // which is explained in the same way
			default:
				seen[d] = true
				for _, ctor := range d.Constructors {
					work = append(work, ctor.Fields...)
				}
			}
		})
	}
	return why
}

func (c *Solver) requireOfVar(t *Type, classes Class) *Clash {
	switch {
	case t.Broken:
	case t.Param != nil:
		if missing := classes &^ t.Classes.Implied(); missing != 0 {
			return &Clash{Cause: Unsatisfied, Part: t, Class: missing}
		}
	case (t.Classes|classes)&(ClassNum|ClassAppend) == ClassNum|ClassAppend:
		return &Clash{Cause: Unsatisfied, Part: t, Class: ClassNum | ClassAppend}
	default:
		c.save(t)
		t.Classes |= classes
	}
	return nil
}

// SpoilsPlain reports whether the outermost form of t keeps it from being plain data in the current module.
func (c *Solver) SpoilsPlain(t *Type) bool {
	switch t.Kind {
	case typed.KindFunc, typed.KindSig, typed.KindChan, typed.KindLater, typed.KindDelay:
		return true
	case typed.KindData:
		return t.Data.Impurity != nil || t.Data.HiddenBy != nil && t.Data.HiddenBy != c.Module
	}
	return false
}

// NotPlain gives a part of t that is not plain data, or nil.
func (c *Solver) NotPlain(t *Type) (culprit *Type) {
	c.Visit(t, func(part *Type) {
		if culprit == nil && c.SpoilsPlain(part) {
			culprit = part
		}
	})
	return culprit
}

// Namesakes reports whether the types that differ are two data types of one name.
func (why *Clash) Namesakes() bool {
	return why.Part.Data != nil && why.Other.Data != nil && why.Part.Data.Name == why.Other.Data.Name
}
