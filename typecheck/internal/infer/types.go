package infer

import (
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/typed"
)

// maxTypeSize is the most parts that a type may have when it is written out in full.
const maxTypeSize = 5000

// The work on types that a program may take, counted in parts that are looked at. Types below maxTypeSize could still
// exhaust memory, if there were enough copies of them.
const (
	baseTypeWork    = 100_000_000
	typeWorkPerByte = 50
	copyWork        = 50 // for a part that is copied
)

// A ty is a type during inference. One of KindVar is a parameter (it has a param), the type of something already
// reported as wrong (it is broken), or else an unknown, which unification solves by setting its link.
type ty struct {
	kind    typed.Kind
	broken  bool
	classes class // what an unknown must satisfy, or what a parameter is known to
	rank    uint8 // bounds the chains of links between unknowns
	// level counts the generalised bindings around the outermost place that can see the variable.
	level int
	link  *ty
	param *typed.TypeVar
	args  []*ty
	data  *dataType
	alias *aliasUse // how the user wrote it

	// Types share parts, so a walk marks each part with its own number and keeps there what it found.
	walk int
	size int
	copy *ty

	out     *typed.Type // handed out while inference runs, and filled in when it is over
	outSize int         // 0 until out has been filled in
}

// An aliasUse is a type alias applied to arguments.
type aliasUse struct {
	name string
	args []*ty
}

func newType(kind typed.Kind, args ...*ty) *ty { return &ty{kind: kind, args: args} }

func brokenType() *ty { return &ty{kind: typed.KindVar, broken: true} }

func newParam(name string, level int) *ty {
	return &ty{kind: typed.KindVar, param: &typed.TypeVar{Name: name}, level: level}
}

// funcType builds the curried function from all but the last of the types to the last.
func funcType(types ...*ty) *ty {
	t := types[len(types)-1]
	for i := len(types) - 2; i >= 0; i-- {
		t = newType(typed.KindFunc, types[i], t)
	}
	return t
}

// find follows links to what the type stands for.
func (t *ty) find() *ty {
	for t.link != nil {
		t = t.link
	}
	return t
}

func (t *ty) isUnknown() bool { return t.kind == typed.KindVar && t.param == nil && !t.broken }

func (c *checker) unknown() *ty { return &ty{kind: typed.KindVar, level: c.level} }

func (c *checker) unknownOf(classes class) *ty {
	return &ty{kind: typed.KindVar, level: c.level, classes: classes}
}

func (c *checker) unknowns(n int) []*ty {
	types := make([]*ty, n)
	for i := range types {
		types[i] = c.unknown()
	}
	return types
}

// visit calls f once on each distinct part of t, outermost first, and gives the size of t, or more than maxTypeSize if it
// gave up. f must not start another walk.
func (l *session) visit(t *ty, f func(*ty)) int {
	l.walks++
	return l.visitPart(t, 0, f)
}

func (l *session) visitPart(t *ty, depth int, f func(*ty)) int {
	t = t.find()
	if l.typeWork--; t.walk == l.walks {
		return t.size
	}
	f(t)
	size := 1
	for _, arg := range t.args {
		if size+depth > maxTypeSize {
			size = maxTypeSize + 1
			break
		}
		size += l.visitPart(arg, depth+1, f)
	}
	t.walk, t.size = l.walks, min(size, maxTypeSize+1)
	return t.size
}

// substitute replaces params by args in t. If other is not nil, it may replace any other part, or return nil.
func (l *session) substitute(t *ty, params, args []*ty, other func(*ty) *ty) *ty {
	if len(params) == 0 && other == nil {
		return t
	}
	l.walks++
	for i, param := range params {
		param.walk, param.copy = l.walks, args[i]
	}
	return l.rewrite(t, other)
}

func (l *session) rewrite(t *ty, other func(*ty) *ty) *ty {
	t = t.find()
	if l.typeWork--; t.walk == l.walks {
		return t.copy
	}
	t.walk, t.copy = l.walks, t
	if other != nil {
		if replacement := other(t); replacement != nil {
			t.copy = replacement
			return replacement
		}
	}
	if args, changed := l.rewriteAll(t.args, other); changed {
		l.typeWork -= copyWork + len(args)
		t.copy = &ty{kind: t.kind, data: t.data, args: args}
		if t.alias != nil && other == nil {
			aliasArgs, _ := l.rewriteAll(t.alias.args, nil)
			t.copy.alias = &aliasUse{t.alias.name, aliasArgs}
		}
	}
	return t.copy
}

func (l *session) rewriteAll(types []*ty, other func(*ty) *ty) (result []*ty, changed bool) {
	result = types
	for i, t := range types {
		if replacement := l.rewrite(t, other); replacement != t.find() {
			if !changed {
				result, changed = append([]*ty(nil), types...), true
			}
			result[i] = replacement
		}
	}
	return result, changed
}

// instantiate gives the symbol's type with a new unknown for each parameter, and those unknowns.
func (c *checker) instantiate(s *Symbol) (t *ty, args []*ty) {
	c.typeWork -= copyWork * len(s.params)
	args = make([]*ty, len(s.params))
	for i, param := range s.params {
		args[i] = c.unknownOf(param.classes)
	}
	return c.substitute(s.typ, s.params, args, nil), args
}

// An export is a type that the typed tree holds, with the first place that needed it.
type export struct {
	typ  *ty
	span diag.Span
}

// export gives the typed tree's form of t, which is empty until finishTypes has run.
func (c *checker) export(t *ty, span diag.Span) *typed.Type {
	t = t.find()
	if t.out == nil {
		t.out = new(typed.Type)
		c.exports = append(c.exports, export{t, span})
	}
	return t.out
}

func (c *checker) exportAll(types []*ty, span diag.Span) []*typed.Type {
	var out []*typed.Type
	for _, t := range types {
		out = append(out, c.export(t, span))
	}
	return out
}

func (c *checker) node(span diag.Span, t *ty) typed.Node {
	return typed.Node{Span: span, Type: c.export(t, span)}
}

// finishTypes gives each unknown that is left its default, and fills in every exported type.
func (c *checker) finishTypes() {
	for _, e := range c.exports {
		if c.finishType(e.typ) > maxTypeSize {
			c.tooLarge(e.span)
		}
	}
	c.exports = nil
}

func (c *checker) finishType(t *ty) int {
	if t.outSize > 0 {
		return t.outSize
	}
	if t.link == nil && t.isUnknown() {
		t.link = c.defaultFor(t.classes)
	}
	if t.out == nil {
		t.out = new(typed.Type)
	}
	size := 1
	if solution := t.find(); solution != t {
		size = c.finishType(solution)
		*t.out = *solution.out
	} else {
		out := typed.Type{Kind: t.kind, Var: t.param}
		if t.data != nil {
			out.Data = t.data.Data
		}
		for _, arg := range t.args {
			arg = arg.find()
			size = min(size+c.finishType(arg), maxTypeSize+1)
			out.Args = append(out.Args, arg.out)
		}
		*t.out = out
	}
	t.outSize = size
	return size
}

func (c *checker) defaultFor(classes class) *ty {
	switch {
	case classes&classNum != 0:
		return c.builtin.int
	case classes&classAppend != 0:
		return c.builtin.string
	}
	return c.builtin.unit
}

// tooLarge is reported once, since every type that holds a large one is large too.
func (c *checker) tooLarge(span diag.Span) {
	c.taint()
	if !c.sawLargeType {
		c.sawLargeType = true
		c.errorf(span, "this type is too large: written out, it has more than %d parts", maxTypeSize).
			Hint = "declare a data type for the part that repeats"
	}
}

// exhausted reports whether the work on types has passed its limit, after which nothing more is checked.
func (c *checker) exhausted(span diag.Span) bool {
	if c.typeWork >= 0 {
		return false
	}
	c.taint()
	if !c.sawLargeType {
		c.sawLargeType = true
		c.errorf(span, "this program uses too many large types to be checked").
			Hint = "declare data types for large tuples, and split large records"
	}
	return true
}
