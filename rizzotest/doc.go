// Package rizzotest tests a Rizzo program from a Go test.
//
// Check tries the properties that the program states on random events, and Prove on all of them. Verify compares the code that
// rizzo2go makes for the program with the reference interpreter, on random events. Those are values for each input, values for
// each channel that appears in the output, and the passing of time. They come from a seed, so a test does the same on every run.
// Prove and Verify build the program with the go command.
//
//	func TestCrossing(t *testing.T) {
//		rizzotest.Prove(t, "crossing.rizzo")
//		rizzotest.Verify(t, "crossing.rizzo")
//	}
//
// A module that does not require rizzo2go can run the commands "rizzo2go test" and "rizzo2go verify" instead.
package rizzotest
