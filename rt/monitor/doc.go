// Package monitor checks a program's properties while it runs. It serves rizzo2go run --monitor, whose builds call Main, and is
// of no use to other programs.
//
// The program's last output gives the verdicts of its properties, and an event on its last input lets go of them. Each instance
// is run twice on the same events. The copy that the host sees gets that event at once, so its output, its timers and the
// numbers of its channels are those of an ordinary build. The other copy is read only for the verdicts.
package monitor
