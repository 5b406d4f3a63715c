// Package recursion decides whether every cycle of references in a typed program ends.
//
// It takes well-typed top-level definitions and builds their graph of mentions. The nodes are the top-level definitions,
// the local functions and the local recursive values. What any other local value mentions counts as mentioned by the
// enclosing node, since it is evaluated where it stands, and so does what a lambda mentions. A local function's mentions
// count only through the mentions of that function, which is how a helper used under a delay is itself guarded.
//
// A mention under a delay cannot run in the step that makes it, so it is left out. In each cycle that remains:
//
//   - a recursive value is refused, since evaluating it would start by evaluating it again;
//   - a partial function, or a function local to one, excuses the cycle;
//   - otherwise some argument must shrink, by the size-change principle of Lee, Jones and Ben-Amram.
//
// The same graph shows whether a definition needs itself at ever larger types, and which partial functions are reached.
package recursion
