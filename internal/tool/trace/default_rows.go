package trace

import "rizzo2go/internal/ir/typed"

// Rows gives the definitions that a diagram shows unless others are named. There may be none.
func Rows(p *typed.Program) []*typed.Def {
	rows, _ := chooseRows(p, nil) // it fails only for want of rows
	return rows
}
