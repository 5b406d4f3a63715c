// Package verify compares a compiled program with the reference interpreter, line by line of their output.
//
// Run does so on the user's own events, and Random on events made up from a seed. Random events are chosen while the
// interpreter runs them, since only a run shows which channels have been given numbers and when the next timer is due.
// The result is the first Difference, if there is one. Both engines are deterministic on the virtual clock, so the
// events that come with a difference always show it again.
package verify
