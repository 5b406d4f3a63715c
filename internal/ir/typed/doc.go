// Package typed defines the typed tree: what typecheck yields, and what lower and interp each read.
//
// The tree is small because the checker has removed the sugar: if, &&, ||, |>, @, &, let patterns, record access
// and update are all written with the nodes here, and constructors and primitives always have all their arguments.
//
// It is still polymorphic. Every type in it is fully solved, aliases are expanded, and each type variable is a
// parameter of an enclosing Def. A type that nothing fixed has its default. Every match is exhaustive, and starting
// from a monomorphic Def reaches finitely many instances.
package typed
