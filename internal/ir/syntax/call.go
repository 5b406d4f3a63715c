package syntax

import "slices"

// Bare strips brackets and annotations.
func Bare(expr Expr) Expr {
	for {
		switch e := expr.(type) {
		case *Paren:
			expr = e.Expr
		case *Annotated:
			expr = e.Expr
		default:
			return expr
		}
	}
}

// Spine reads e, applied to args, as one call. piped counts the arguments that & passes from the last argument.
func Spine(e Expr, args []Expr, piped []int) (Expr, []Expr, []int) {
	switch e := e.(type) {
	case *Paren:
		return Spine(e.Expr, args, piped)
	case *Apply:
		return Spine(e.Func, slices.Concat(e.Args, args), piped)
	case *Binary:
		if e.Op == OpInto {
			return Spine(e.Right, slices.Concat([]Expr{e.Left}, args), append(piped, len(args)))
		}
	case *OpFunc:
		if rest := len(args) - 2; e.Op == OpInto && rest >= 0 && !slices.Contains(piped, rest) {
			piped = slices.DeleteFunc(piped, func(i int) bool { return i > rest })
			return Spine(args[1], slices.Concat(args[:1], args[2:]), append(piped, rest))
		}
	}
	return e, args, piped
}
