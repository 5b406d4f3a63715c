// Package syntax is the tree that the parser yields, and the rules for names and operators that its readers share.
//
// A part that could not be read is a Bad node, for which an error has been reported. No name is resolved: whether a
// name is a constructor or a variable is left open. Every node has a span, and the source text of a span gives the
// author's own spelling of a symbol or a literal.
package syntax
