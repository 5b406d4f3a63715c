// Package explore searches all the runs of a program for one that decides a property. It serves rizzo2go test --exhaustive,
// whose builds call Main, and is of no use to other programs.
//
// The program's last output gives the property's verdict, once its last input has been sent the property's number. The search
// is breadth first, over saved states, which are merged if their bytes are equal.
//
// A program that never reads the clock can tell only in which order its timers ring, and which ring together. So a state is an
// instance with its deadlines taken out, and a zone: bounds on the differences between those deadlines and the present. From
// a state, any event may come before the earliest deadline, and each set of timers that the zone allows may ring next. The
// bounds are whole milliseconds, so the zones hold exactly the timings that can occur, and a timer of an hour costs no more
// than one of a millisecond. A state is skipped if an earlier one has the same instance and a zone that includes its own.
//
// For a program that does read the clock, the clock and the deadlines stay in the state, and only some times are tried.
package explore
