// Package lower translates the typed tree to the core language.
//
// It starts at the entry point and makes one function for each instance of each definition that it meets, so the result
// is monomorphic and holds no unused code. Matches become Switch and Try, without copying any clause. A recursive value,
// fix and rec become functions, and so do fmap, comparison and ++ for each type that needs them. Local functions are
// first written with free variables. Unused bindings and parameters are then dropped, and a last step turns the free
// variables that remain into leading parameters.
package lower
