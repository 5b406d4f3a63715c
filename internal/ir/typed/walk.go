package typed

import "slices"

// Walk calls visit on e and on every expression inside it, those of local definitions too.
func Walk(e Expr, visit func(Expr)) {
	visit(e)
	Parts(e, func(part *Expr) { Walk(*part, visit) })
}

// Parts calls visit with the place of each expression that is directly inside e, in order.
func Parts(e Expr, visit func(*Expr)) {
	all := func(parts []Expr) {
		for i := range parts {
			visit(&parts[i])
		}
	}
	clauses := func(list []Clause) {
		for i := range list {
			visit(&list[i].Body)
		}
	}
	switch e := e.(type) {
	case *Lambda:
		clauses(e.Clauses)
	case *Apply:
		visit(&e.Func)
		all(e.Args)
	case *Let:
		for _, d := range e.Defs {
			visit(&d.Body)
		}
		visit(&e.Body)
	case *Case:
		visit(&e.Subject)
		clauses(e.Clauses)
	case *Rec:
		visit(&e.Subject)
		clauses(e.Clauses)
	case *Fix:
		visit(&e.Body)
	case *Delay:
		visit(&e.Body)
	case *Construct:
		all(e.Args)
	case *Tuple:
		all(e.Items)
	case *List:
		all(e.Items)
	case *Prim:
		all(e.Args)
	}
}

// UsesTime reports whether the text that the roots reach mentions a timer or the time. It decides what a line of output
// holds, so it must not depend on what an optimisation removes.
func (p *Program) UsesTime() bool {
	if p.Stored != nil {
		return p.Stored.Timed
	}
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
