package typed

import "slices"

// Walk calls visit on e and on every expression inside it, those of local definitions too.
func Walk(e Expr, visit func(Expr)) {
	all := func(parts ...Expr) {
		for _, part := range parts {
			Walk(part, visit)
		}
	}
	clauses := func(list []Clause) {
		for _, c := range list {
			all(c.Body)
		}
	}
	visit(e)
	switch e := e.(type) {
	case *Lambda:
		clauses(e.Clauses)
	case *Apply:
		all(e.Func)
		all(e.Args...)
	case *Let:
		for _, d := range e.Defs {
			all(d.Body)
		}
		all(e.Body)
	case *Case:
		all(e.Subject)
		clauses(e.Clauses)
	case *Rec:
		all(e.Subject)
		clauses(e.Clauses)
	case *Fix:
		all(e.Body)
	case *Delay:
		all(e.Body)
	case *Construct:
		all(e.Args...)
	case *Tuple:
		all(e.Items...)
	case *List:
		all(e.Items...)
	case *Prim:
		all(e.Args...)
	}
}

// UsesTime reports whether the text that the roots reach mentions a timer or the time. It decides what a line of output
// holds, so it must not depend on what an optimisation removes.
func (p *Program) UsesTime() bool {
	unseen := map[*Def]bool{}
	for _, d := range p.Defs {
		unseen[d] = true
	}
	for todo := p.Roots(); len(todo) > 0; todo = todo[1:] {
		switch d := todo[0]; {
		case d.Extern != nil && !d.CallsGo() && slices.Contains([]string{"After", "Every", "Now"}, d.Extern.Name):
			return true
		case d.Body != nil:
			Walk(d.Body, func(e Expr) {
				if v, ok := e.(*Var); ok && unseen[v.Def] {
					unseen[v.Def], todo = false, append(todo, v.Def)
				}
			})
		}
	}
	return false
}
