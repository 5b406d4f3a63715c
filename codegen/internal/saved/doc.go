// Package saved writes the glue for package rt/state, which makes the state of a frozen program a state.Program: code that
// describes each stored value as a form with its fields, and code that builds one again.
//
// A closure or a tail is described as what the source made, however it has been specialised, and so is each signal that is fused
// into a tail. All are restored in the most general form.
package saved
