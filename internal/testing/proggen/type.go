package proggen

import (
	"slices"
	"strings"
)

// A typ is a Rizzo type. Scalars, type variables and data types without parameters are unique pointers.
type typ struct {
	name  string
	args  []*typ
	data  *data
	class class // for type variables
}

// A class is what is known of a type variable.
type class uint8

const (
	notVariable class = iota
	anything
	plainData
	number
)

type data struct {
	name      string
	params    []*typ
	ctors     []*ctor // the first never holds the type itself
	recursive bool
	reactive  bool // not plain data, whatever its arguments
}

type ctor struct {
	name   string
	fields []*typ
	labels []string // for records
}

var (
	tUnit   = &typ{name: "1"}
	tInt    = &typ{name: "Int"}
	tNat    = &typ{name: "Nat"}
	tFloat  = &typ{name: "Float"}
	tChar   = &typ{name: "Char"}
	tString = &typ{name: "String"}
	tBool   = dBool.of()

	varA, varB = &typ{name: "A", class: anything}, &typ{name: "B", class: anything}

	dBool   = &data{name: "Bool", ctors: []*ctor{{name: "false"}, {name: "true"}}}
	dList   = listData()
	dMaybe  = &data{name: "Maybe", params: []*typ{varA}, ctors: []*ctor{{name: "nothing"}, with("just", varA)}}
	dSum    = &data{name: "+", params: []*typ{varA, varB}, ctors: []*ctor{with("in1", varA), with("in2", varB)}}
	dSelect = &data{name: "Select", params: []*typ{varA, varB},
		ctors: []*ctor{with("left", varA), with("right", varB), with("both", varA, varB)}}
)

func listData() *data {
	d := &data{name: "List", params: []*typ{varA}, recursive: true}
	d.ctors = []*ctor{{name: "nil"}, with("cons", varA, d.of(varA))}
	return d
}

func with(name string, fields ...*typ) *ctor { return &ctor{name: name, fields: fields} }

func (d *data) of(args ...*typ) *typ { return &typ{name: d.name, args: args, data: d} }

func sig(t *typ) *typ          { return &typ{name: "Sig", args: []*typ{t}} }
func later(t *typ) *typ        { return &typ{name: "Later", args: []*typ{t}} }
func delay(t *typ) *typ        { return &typ{name: "Delay", args: []*typ{t}} }
func channel(t *typ) *typ      { return &typ{name: "Chan", args: []*typ{t}} }
func tuple(items ...*typ) *typ { return &typ{name: "*", args: items} }

// arrows gives the curried function type, which is result itself if there are no params.
func arrows(params []*typ, result *typ) *typ {
	for _, p := range slices.Backward(params) {
		result = &typ{name: "->", args: []*typ{p, result}}
	}
	return result
}

func arrow(param, result *typ) *typ { return arrows([]*typ{param}, result) }

func (t *typ) String() string {
	parts := make([]string, len(t.args))
	for i, arg := range t.args {
		parts[i] = arg.String()
		if len(arg.args) > 0 && (t.name != "->" || i == 0 && arg.name == "->") {
			parts[i] = "(" + parts[i] + ")"
		}
	}
	if t.name == "*" || t.name == "+" || t.name == "->" {
		return strings.Join(parts, " "+t.name+" ")
	}
	return strings.Join(append([]string{t.name}, parts...), " ")
}

func (t *typ) atom() string {
	if len(t.args) > 0 {
		return "(" + t.String() + ")"
	}
	return t.name
}

func (t *typ) is(u *typ) bool {
	if t.class != notVariable || u.class != notVariable {
		return t == u
	}
	return t.name == u.name && slices.EqualFunc(t.args, u.args, (*typ).is)
}

func (t *typ) has(test func(*typ) bool) bool {
	return test(t) || slices.ContainsFunc(t.args, func(arg *typ) bool { return arg.has(test) })
}

func (t *typ) open() bool { return t.has(func(u *typ) bool { return u.class != notVariable }) }

func (t *typ) plain() bool {
	return !t.has(func(u *typ) bool {
		return u.class == anything || u.data != nil && u.data.reactive ||
			slices.Contains([]string{"->", "Sig", "Later", "Delay", "Chan"}, u.name)
	})
}

func (t *typ) numeric() bool { return t == tInt || t == tNat || t == tFloat || t.class == number }

// meets reports whether t may stand for a variable of class c.
func (t *typ) meets(c class) bool {
	return c == anything || c == plainData && t.plain() || c == number && t.numeric()
}

// replace rebuilds t with each part that swap gives a type for.
func (t *typ) replace(swap func(*typ) *typ) *typ {
	if u := swap(t); u != nil {
		return u
	}
	if len(t.args) == 0 {
		return t
	}
	u := &typ{name: t.name, data: t.data}
	for _, arg := range t.args {
		u.args = append(u.args, arg.replace(swap))
	}
	return u
}

// A binding gives types to variables. A variable that is still to be found maps to nil.
type binding map[*typ]*typ

func (b binding) apply(t *typ) *typ { return t.replace(func(u *typ) *typ { return b[u] }) }

// match extends b so that it turns pattern into t.
func (b binding) match(pattern, t *typ) bool {
	if found, ok := b[pattern]; ok {
		if found != nil {
			return found.is(t)
		}
		b[pattern] = t
		return t.meets(pattern.class)
	}
	if pattern.class != notVariable || t.class != notVariable {
		return pattern == t
	}
	return pattern.name == t.name && slices.EqualFunc(pattern.args, t.args, b.match)
}

// fields gives the field types of one of t's constructors. If self is not nil, it takes the place of each recursive
// occurrence.
func (t *typ) fields(c *ctor, self *typ) []*typ {
	types := make([]*typ, len(c.fields))
	for i, f := range c.fields {
		types[i] = f.replace(func(u *typ) *typ {
			if u.data == t.data {
				return self
			}
			if at := slices.Index(t.data.params, u); at >= 0 {
				return t.args[at]
			}
			return nil
		})
	}
	return types
}
