// Package model is what the checker knows while it works: types with unknowns, their unification and printing, and the
// symbols and scopes that have them. It walks no expression and reports no error.
//
// Types share parts, so every walk marks what it has seen, and is charged to a budget. A unification that fails is undone.
// The typed tree's types are handed out empty and filled in at the end of a module, so nothing is walked twice.
package model
