// Package trace draws the timing diagram of a run: a row for each top-level signal or delayed signal, a column for each
// step, and a value only where the step updated it.
//
// A checked program and event lines go in. The interpreter runs them, with the chosen rows kept alive whether or not
// main needs them. Text or SVG comes out, in pages that fit a given width.
package trace
