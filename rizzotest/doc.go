// Package rizzotest checks, from a Go test, that the code which rizzo2go makes for a program computes what the language
// says it should.
//
// It builds the program with the go command, and runs it beside the reference interpreter on random events: values for
// each input, values for each channel that appears in the output, and the passing of time. The events come from a seed,
// so a test does the same on every run.
//
//	func TestTotal(t *testing.T) { rizzotest.Verify(t, "total.rizzo") }
//
// A module that does not require rizzo2go can run the command "rizzo2go verify total.rizzo" instead.
package rizzotest
