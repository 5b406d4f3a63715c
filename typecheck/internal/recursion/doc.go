// Package recursion decides whether every cycle of references in a typed program ends.
//
// It takes well-typed top-level definitions and builds their graph of mentions. The nodes are the top-level definitions,
// the local functions and the local recursive values. What any other local value mentions counts as mentioned by the
// enclosing node, since it is evaluated where it stands, and so does what a lambda mentions. A local function's mentions
// count only through the mentions of that function, which is how a helper used under a delay is itself guarded.
//
// A mention under a delay cannot run in the step that makes it, so it is left out. So is one in a function that is handed
// to a parameter which is only mentioned under a delay, or handed on to another such: the argument is a value, so putting
// it in the parameter's place changes nothing, and puts the mention under that delay. In each cycle that remains:
//
//   - a recursive value is refused, since evaluating it would start by evaluating it again;
//   - a partial function, or a function local to one, excuses the cycle;
//   - otherwise some argument must shrink, by the size-change principle of Lee, Jones and Ben-Amram.
//
// A value's size is its height: a Nat is its own, a constructor or a signal is above what it holds now, a tuple is as high
// as its highest component, and a function as its highest result. Type formation makes that well founded. Every rule
// states an upper bound on it:
//
//   - Each component and field is followed on its own, like a parameter. A field that a value lacks has the least size.
//   - Of a choice, what holds for every branch holds.
//   - Of a call, what holds for the function's body holds, with the arguments for its parameters. That assumes only that
//     the call returns, and nothing is assumed of a call that is needed to find out about itself.
//   - A function cannot make a value of a type variable without a constraint. If that variable only occurs in what the
//     arguments store and what the callbacks take and give, then every such value that the function returns or passes on
//     is one that the arguments store or give. A signal may hold others in a later step, but that starts a new descent.
//
// The same graph shows whether a definition needs itself at ever larger types, and which partial functions are reached.
//
// A recursive mention makes a new copy of what it names. To warn where one is used as if it were the running signal, the
// package follows each copy through the program, with a summary for each top-level function that it is passed to. A copy
// that only takes over from the original is a restart, and one that is read is feedback.
package recursion
