package explain

import (
	"fmt"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/typecheck/internal/model"
)

// A CheckerView is what an explainer needs to know about the walk over a module.
type CheckerView interface {
	// Taint notes that the definition being checked has an error.
	Taint()
	// IsNews reports whether this is the first such problem in that definition.
	IsNews(about string) bool
	// SymbolOf gives what an expression names, or nil.
	SymbolOf(syntax.Expr) *model.Symbol
	// InRecArm reports whether the expression being checked is in an arm of rec.
	InRecArm() bool
}

// An Explainer reports the mistakes of one module.
type Explainer struct {
	*model.Solver
	*Log
	checker CheckerView
	misfits map[diag.Span]Misfit
}

// NewExplainer gives the explainer of the module that s solves.
func NewExplainer(s *model.Solver, l *Log, c CheckerView) *Explainer {
	return &Explainer{Solver: s, Log: l, checker: c, misfits: map[diag.Span]Misfit{}}
}

// Errorf reports an error in the definition being checked.
func (c *Explainer) Errorf(span diag.Span, format string, args ...any) *Draft {
	c.checker.Taint()
	return c.Report(diag.Diagnostic{Span: span, Message: fmt.Sprintf(format, args...)})
}
