// Package regex holds the primitives of Rizzo's module Regex, for generated code to call. It is not meant to be used by
// hand, and follows the conventions of package prim.
//
// A pattern is passed as its text, so that a program's values hold nothing that could not be saved. With the text comes
// whether it is a literal, which says where its compiled form is kept. Callers pass only patterns that Valid accepts.
// Every piece of a text that is returned is a copy, so keeping it does not keep the text.
package regex
