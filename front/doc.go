// Package front turns the bytes of a source file into a syntax tree.
//
// Decode brings the encodings that editors save to one form. The lexer cuts that text into tokens and comments, and a
// recursive-descent parser reads the tokens. Layout is no pass of its own: the parser knows the column of the innermost
// open block, and a token that starts a line at or left of that column looks to it like the end of the input.
//
// Parse always returns a tree, in which a later pass stays silent about each Bad node. The tree's depth is limited, so
// later passes may recurse on it.
package front
