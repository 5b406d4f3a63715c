package explain

import (
	"fmt"
	"slices"

	"rizzo2go/internal/diag"
	"rizzo2go/typecheck/internal/model"
)

// A Goal is the type that an expression must have, and why.
type Goal struct {
	Type *model.Type
	Role Role
}

// A Role names a place in the program for a message. It is only formatted when one is needed.
type Role struct {
	Format string // takes the index, if that is not 0, and then the name, if there is one
	Name   string
	Index  int
}

func (r Role) String() string {
	switch {
	case r.Index > 0:
		return fmt.Sprintf(r.Format, r.Index, r.Name)
	case r.Name != "":
		return fmt.Sprintf(r.Format, r.Name)
	}
	return r.Format
}

const (
	leftSide   = "the left side of `%s`"
	rightSide  = "the right side of `%s`"
	pipedValue = "what `&` passes to `%s`"
	argument   = "argument %d of `%s`"
)

// A Site is the function of a call, as messages speak of it.
type Site struct {
	Span  diag.Span
	Name  string // "" if it has none
	Infix bool
	Delay bool  // it is a delay of one atom
	Piped []int // the arguments that & passes, in the order in which they are written
}

// Role gives the place of an argument, counted from 0.
func (f Site) Role(arg int) Role {
	switch {
	case slices.Contains(f.Piped, arg) && f.Name == "":
		return Role{Format: "the left side of `&`"}
	case slices.Contains(f.Piped, arg):
		return Role{pipedValue, f.Name, 0}
	case f.Infix && arg == 0:
		return Role{leftSide, f.Name, 0}
	case f.Infix:
		return Role{rightSide, f.Name, 0}
	case f.Name == "":
		return Role{"argument %d of this %s", "function", arg + 1}
	}
	return Role{argument, f.Name, arg + 1}
}
