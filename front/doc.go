// Package front turns the bytes of a source file into a syntax tree.
//
// Decode brings the encodings that editors save to one form. The lexer cuts that text into tokens and comments, and a
// recursive-descent parser reads the tokens. Layout is no pass of its own: the parser knows the column of the innermost
// open block, and a token that starts a line at or left of that column looks to it like the end of the input.
//
// Parse always returns a tree. A part that could not be read is a Bad node, for which an error has been reported, so a
// later pass stays silent about it. No name is resolved here: whether a name is a constructor or a variable is left
// open. The tree is at most about MaxDepth nodes deep, so later passes may recurse on it. Every node has a span, and the
// source text of a span gives the author's own spelling of a symbol or a literal.
package front
