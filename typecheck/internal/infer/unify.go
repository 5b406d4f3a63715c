package infer

import "rizzo2go/internal/ir/typed"

// A class is a set of the built-in constraints.
type class uint8

const (
	classEq class = 1 << iota
	classOrd
	classNum
	classAppend

	classPlain = classEq | classOrd
)

var classNames = []string{"Eq", "Ord", "Num", "Append"} // by bit

// implied adds what follows from the classes: numbers are ordered, and what is ordered has equality.
func (cl class) implied() class {
	if cl&classNum != 0 {
		cl |= classOrd
	}
	if cl&classOrd != 0 {
		cl |= classEq
	}
	return cl
}

// names lists the classes that no other in the set implies.
func (cl class) names() []string {
	var names []string
	for i, name := range classNames {
		if bit := class(1) << i; cl&bit != 0 && (cl&^bit).implied()&bit == 0 {
			names = append(names, name)
		}
	}
	return names
}

// A clash is why two types cannot be made equal.
type clash struct {
	cause clashCause
	part  *ty   // the part at fault
	other *ty   // for differ, the part that it met
	class class // for unsatisfied
}

type clashCause uint8

const (
	differ clashCause = iota
	containsItself
	escapes // a signature's type variable would be seen outside its definition
	unsatisfied
	oversized
)

// A change records a variable as it was before the running unification altered it.
type change struct {
	typ     *ty
	level   int
	classes class
}

// unify makes two types equal, or leaves both as they were and says why it cannot.
func (c *checker) unify(found, want *ty) *clash {
	why := c.attempt(found, want)
	if why != nil {
		c.undo()
	}
	return why
}

// fits reports whether the types could be made equal, and changes nothing.
func (c *checker) fits(found, want *ty) bool {
	defer c.undo()
	return c.attempt(found, want) == nil
}

func (c *checker) attempt(found, want *ty) *clash {
	c.trail, c.compared, c.equal = c.trail[:0], 0, nil
	return c.equate(found, want)
}

func (c *checker) undo() {
	for i := len(c.trail) - 1; i >= 0; i-- {
		old := c.trail[i]
		old.typ.link, old.typ.level, old.typ.classes = nil, old.level, old.classes
	}
	c.trail = c.trail[:0]
}

func (c *checker) save(t *ty) { c.trail = append(c.trail, change{t, t.level, t.classes}) }

func (c *checker) equate(a, b *ty) *clash {
	a, b = a.find(), b.find()
	switch {
	case a.broken:
		c.spoil(b)
		return nil
	case b.broken:
		c.spoil(a)
		return nil
	case a == b:
		return nil
	case a.isUnknown() && (!b.isUnknown() || a.rank <= b.rank):
		return c.solve(a, b)
	case b.isUnknown():
		return c.solve(b, a)
	case a.kind != b.kind || a.kind == typed.KindVar || a.data != b.data || len(a.args) != len(b.args):
		return &clash{cause: differ, part: a, other: b}
	case len(a.args) == 0 || c.alreadyEqual(a, b):
		return nil
	}
	for i := range a.args {
		if why := c.equate(a.args[i], b.args[i]); why != nil {
			return why
		}
	}
	return nil
}

// alreadyEqual keeps unification linear on types that share parts. Small types do not pay for the table.
func (c *checker) alreadyEqual(a, b *ty) bool {
	const small = 64
	if c.compared++; c.compared < small {
		return false
	}
	if c.equal == nil {
		c.equal = map[[2]*ty]bool{}
	}
	seen := c.equal[[2]*ty{a, b}]
	c.equal[[2]*ty{a, b}] = true
	return seen
}

// spoil marks the unknowns of a type that met a broken one, so that they cause no further error.
func (c *checker) spoil(t *ty) {
	c.taint()
	c.visit(t, func(part *ty) {
		if part.isUnknown() {
			c.save(part)
			part.link = brokenType()
		}
	})
}

// solve links the unknown u to t.
func (c *checker) solve(u, t *ty) *clash {
	var why *clash
	size := c.visit(t, func(part *ty) {
		switch {
		case part == u:
			why = &clash{cause: containsItself, part: u}
		case part.kind != typed.KindVar || part.level <= u.level:
		case part.param != nil:
			why = &clash{cause: escapes, part: part}
		default:
			c.save(part)
			part.level = u.level
		}
	})
	if size > maxTypeSize {
		return &clash{cause: oversized}
	}
	if why == nil {
		why = c.require(t, u.classes)
	}
	if why == nil {
		c.save(u)
		u.link, t.rank = t, max(t.rank, u.rank+1)
	}
	return why
}

// require makes t satisfy the classes.
func (c *checker) require(t *ty, classes class) *clash {
	t = t.find()
	if classes == 0 {
		return nil
	}
	if t.kind == typed.KindVar {
		return c.requireOfVar(t, classes)
	}
	if classes&classNum != 0 && t.kind != typed.KindInt && t.kind != typed.KindNat && t.kind != typed.KindFloat {
		return &clash{cause: unsatisfied, part: t, class: classNum}
	}
	if classes&classAppend != 0 && t.kind != typed.KindString && t.data != c.builtin.list {
		return &clash{cause: unsatisfied, part: t, class: classAppend}
	}
	var why *clash
	if plain := classes & classPlain; plain != 0 {
		c.visit(t, func(part *ty) {
			switch {
			case why != nil:
			case part.kind == typed.KindVar:
				why = c.requireOfVar(part, plain)
			case c.spoilsPlain(part):
				why = &clash{cause: unsatisfied, part: part, class: plain}
			}
		})
	}
	return why
}

func (c *checker) requireOfVar(t *ty, classes class) *clash {
	switch {
	case t.broken:
	case t.param != nil:
		if missing := classes &^ t.classes.implied(); missing != 0 {
			return &clash{cause: unsatisfied, part: t, class: missing}
		}
	case (t.classes|classes)&(classNum|classAppend) == classNum|classAppend:
		return &clash{cause: unsatisfied, part: t, class: classNum | classAppend}
	default:
		c.save(t)
		t.classes |= classes
	}
	return nil
}

// spoilsPlain reports whether the outermost form of t keeps it from being plain data in the current module.
func (c *checker) spoilsPlain(t *ty) bool {
	switch t.kind {
	case typed.KindFunc, typed.KindSig, typed.KindChan, typed.KindLater, typed.KindDelay:
		return true
	case typed.KindData:
		return t.data.impurity != nil || t.data.hiddenBy != nil && t.data.hiddenBy != c.module
	}
	return false
}

// notPlain gives a part of t that is not plain data, or nil.
func (c *checker) notPlain(t *ty) (culprit *ty) {
	c.visit(t, func(part *ty) {
		if culprit == nil && c.spoilsPlain(part) {
			culprit = part
		}
	})
	return culprit
}
