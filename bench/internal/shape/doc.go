// Package shape lists the benchmark programs, the sides that run each, and the events that they are fed.
//
// Events are numbered from 1, and each is a function of its number alone. So two sides that have been fed equally many
// must hold the same value. alien/shapes.js has the same functions for the side that is not written in Go.
package shape
