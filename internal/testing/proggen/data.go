package proggen

import (
	"fmt"
	"strings"
)

// chooseTypes fills the program's pools of types and declares its data types.
func (g *generator) chooseTypes() {
	g.plains = []*typ{tInt, tInt, tInt, tInt}
	for range 1 + g.IntN(2) {
		g.plains = append(g.plains, pick(g, tNat, tNat, tFloat, tFloat, tString, tString, tNat, tFloat, tBool, tBool, tChar, tUnit))
	}
	for range 1 + g.IntN(3) {
		g.plains = append(g.plains, g.newPlainType())
	}
	for range 1 + g.IntN(2) {
		g.others = append(g.others, g.newReactiveType())
	}
}

func (g *generator) plainType() *typ { return pick(g, g.plains...) }

func (g *generator) plainTypes(n int) []*typ {
	types := make([]*typ, n)
	for i := range types {
		types[i] = g.plainType()
	}
	return types
}

// scalars is for wide types, which would be huge if they nested.
func (g *generator) scalars(n int) []*typ {
	types := make([]*typ, n)
	for i := range types {
		types[i] = pick(g, tInt, tInt, tInt, tNat, tFloat, tString, tBool)
	}
	return types
}

// elementType picks a type for a signal to carry.
func (g *generator) elementType(s scope) *typ {
	switch {
	case len(s.typeVars) > 0 && g.chance(60):
		return pick(g, s.typeVars...)
	case g.chance(25):
		return pick(g, g.others...)
	}
	return g.plainType()
}

// anyType picks the type of an intermediate value, often that of something in scope.
func (g *generator) anyType(s scope) *typ {
	switch n := g.IntN(100); {
	case n < 25 && len(s.variables) > 0:
		return g.nearby(s).typ
	case n < 45:
		return sig(g.elementType(s))
	case n < 52:
		return later(g.elementType(s))
	case n < 56:
		return delay(g.elementType(s))
	case n < 62:
		return arrow(g.plainType(), g.elementType(s))
	}
	return g.elementType(s)
}

func (g *generator) newPlainType() *typ {
	switch n := g.IntN(100); {
	case n < 14:
		return dMaybe.of(g.plainType())
	case n < 28:
		return dList.of(g.plainType())
	case n < 40:
		return tuple(g.plainTypes(2 + g.IntN(2))...)
	case n < 43:
		return tuple(g.scalars(7 + g.IntN(12))...)
	case n < 49:
		return pick(g, dSum, dSelect).of(g.plainTypes(2)...)
	case n < 64:
		return g.declareData(&data{name: g.typeName(), ctors: []*ctor{g.record(g.plainTypes(1 + g.IntN(3)))}}).of()
	case n < 68:
		return g.declareData(&data{name: g.typeName(), ctors: []*ctor{g.record(g.scalars(9 + g.IntN(12)))}}).of()
	case n < 82:
		d := &data{name: g.typeName()}
		for range 2 + g.IntN(3) {
			d.ctors = append(d.ctors, g.ctor(g.plainTypes(g.IntN(3))...))
		}
		return g.declareData(d).of()
	case n < 87:
		return g.container(g.plainType(), dMaybe.of(varA))
	}
	return g.tree(false)
}

func (g *generator) newReactiveType() *typ {
	p := g.plainType()
	switch n := g.IntN(100); {
	case n < 18:
		return sig(p)
	case n < 36:
		return tuple(channel(g.plainType()), sig(p))
	case n < 44:
		return pick(g, dList, dList, dMaybe).of(pick(g, sig(p), tuple(channel(tInt), sig(p))))
	case n < 54:
		return arrow(g.plainType(), p)
	case n < 60:
		return later(pick(g, p, sig(p)))
	case n < 66:
		return g.container(pick(g, sig(p), arrow(tInt, p)), dList.of(varA))
	case n < 80:
		d := &data{name: g.typeName(), reactive: true}
		for range 1 + g.IntN(2) {
			d.ctors = append(d.ctors, g.ctor(pick(g, p, channel(tInt), later(p), delay(p), arrow(tInt, p)), sig(p)))
		}
		return g.declareData(d).of()
	}
	return g.tree(true)
}

func (g *generator) container(element, field *typ) *typ {
	d := &data{name: g.typeName(), params: []*typ{varA}, ctors: []*ctor{g.ctor(varA), g.ctor(g.plainType(), field)}}
	return g.declareData(d).of(element)
}

// tree declares a recursive type, which holds itself in any of the ways that the formation rules allow.
func (g *generator) tree(reactive bool) *typ {
	d := &data{name: g.typeName(), recursive: true, reactive: reactive}
	label, args := g.plainType(), []*typ(nil)
	if g.chance(30) {
		d.params, args, label = []*typ{varA}, []*typ{label}, varA
	}
	self := d.of(d.params...)
	child := func() *typ {
		return pick(g, self, self, self, dList.of(self), dMaybe.of(self), tuple(tInt, self), dSum.of(self, tInt))
	}
	d.ctors = []*ctor{pick(g, g.ctor(), g.ctor(label)), g.ctor(label, child())}
	switch {
	case reactive:
		d.ctors = append(d.ctors, g.ctor(pick(g, sig(child()), sig(child()), arrow(tInt, child()), sig(sig(self)))))
	case g.chance(50):
		d.ctors = append(d.ctors, g.ctor(self, child()))
	}
	return g.declareData(d).of(args...)
}

func (g *generator) typeName() string {
	g.names++
	return fmt.Sprintf("Data%d", g.names)
}

func (g *generator) ctor(fields ...*typ) *ctor {
	if len(fields) > 0 && g.chance(20) {
		return g.record(fields)
	}
	g.names++
	return with(fmt.Sprint(pick(g, "c", "c", "Con"), g.names), fields...)
}

func (g *generator) record(fields []*typ) *ctor {
	c := with(g.fresh("rec"), fields...)
	for range fields {
		c.labels = append(c.labels, g.fresh("f"))
	}
	return c
}

func (g *generator) declareData(d *data) *data {
	names := []string{d.name}
	var ctors []string
	for _, c := range d.ctors {
		names = append(append(names, c.name), c.labels...)
		var fields []string
		for i, f := range c.fields {
			if c.labels != nil {
				fields = append(fields, c.labels[i]+" : "+f.String())
			} else {
				fields = append(fields, " "+f.atom())
			}
		}
		if c.labels != nil {
			ctors = append(ctors, c.name+" { "+strings.Join(fields, ", ")+" }")
		} else {
			ctors = append(ctors, c.name+strings.Join(fields, ""))
		}
	}
	g.declare(text(nil, "data % = %", d.of(d.params...), strings.Join(ctors, " | ")), names...)
	return d
}
