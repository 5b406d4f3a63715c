// Package sample makes up values for a program's inputs, as the JSON of the protocol: at random from a seed, or as a list
// that is complete if the type is small. It also proposes simpler values in place of one.
package sample
