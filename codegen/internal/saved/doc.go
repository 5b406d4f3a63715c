// Package saved writes the glue for package rt/state, which makes the state of a frozen program a state.Program: code that
// describes each stored value as a form with its fields, and code that builds one again.
//
// A tail is described as the Later that the source made, whatever shape it has been given. It is restored in the most
// general shape, and takes on the quick one at its next update.
package saved
