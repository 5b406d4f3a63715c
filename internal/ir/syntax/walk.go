package syntax

// Inspect calls visit on n and, if that returns true, inspects the nodes directly inside n in source order. Names and
// paths are not visited on their own.
func Inspect(n Node, visit func(Node) bool) {
	if visit(n) {
		Children(n, func(child Node) { Inspect(child, visit) })
	}
}

func each[N Node](nodes []N, visit func(Node)) {
	for _, n := range nodes {
		visit(n)
	}
}

// Children calls visit on each node directly inside n, in source order.
func Children(n Node, visit func(Node)) {
	switch n := n.(type) {
	case *Data:
		each(n.Ctors, visit)
	case *Ctor:
		each(n.Fields, visit)
	case *CtorField:
		visit(n.Type)
	case *Alias:
		visit(n.Type)
	case *Input:
		visit(n.Type)
	case *Extern:
		each(n.Scheme.Constraints, visit)
		visit(n.Scheme.Type)
		visit(n.Target)
	case *Signature:
		each(n.Scheme.Constraints, visit)
		visit(n.Scheme.Type)
	case *Binding:
		each(n.Clauses, visit)
	case *Clause:
		each(n.Params, visit)
		visit(n.Body)
		each(n.Where, visit)
	case *PatternBinding:
		visit(n.Pattern)
		visit(n.Body)
		each(n.Where, visit)

	case *TypeName:
		each(n.Args, visit)
	case *TypeFunc:
		visit(n.From)
		visit(n.To)
	case *TypeTuple:
		each(n.Items, visit)
	case *TypeSum:
		visit(n.Left)
		visit(n.Right)
	case *TypeParen:
		visit(n.Type)

	case *PatName:
		each(n.Args, visit)
	case *PatTuple:
		each(n.Items, visit)
	case *PatList:
		each(n.Items, visit)
	case *PatSignal:
		visit(n.Head)
		visit(n.Tail)
	case *PatRecord:
		each(n.Fields, visit)
	case *PatField:
		visit(n.Pattern)
	case *PatParen:
		visit(n.Pattern)
	case *PatAnnotated:
		visit(n.Pattern)
		visit(n.Type)

	case *Apply:
		visit(n.Func)
		each(n.Args, visit)
	case *Binary:
		visit(n.Left)
		visit(n.Right)
	case *Negate:
		visit(n.Operand)
	case *Delay:
		visit(n.Body)
	case *Lambda:
		each(n.Params, visit)
		visit(n.Body)
	case *Fix:
		visit(n.Body)
	case *Let:
		each(n.Decls, visit)
		visit(n.Body)
	case *If:
		visit(n.Cond)
		visit(n.Then)
		visit(n.Else)
	case *Case:
		visit(n.Subject)
		each(n.Arms, visit)
	case *Arm:
		visit(n.Pattern)
		visit(n.Body)
	case *Guarded:
		each(n.Guards, visit)
	case *Guard:
		visit(n.Cond)
		visit(n.Body)
	case *Tuple:
		each(n.Items, visit)
	case *List:
		each(n.Items, visit)
	case *Record:
		each(n.Fields, visit)
	case *Update:
		visit(n.Record)
		each(n.Fields, visit)
	case *FieldValue:
		visit(n.Value)
	case *Access:
		visit(n.Record)
	case *Paren:
		visit(n.Expr)
	case *Annotated:
		visit(n.Expr)
		visit(n.Type)
	}
}
