// Package freeze rewrites a checked program so that the state of its instances can be saved. Both engines run the result,
// which computes what the original does. What is stored is decided here alone, so no optimisation can change it.
//
// A frozen program is monomorphic and has no local functions. Every Lambda is the body of a top-level definition, whose
// leading parameters are the variables that it captured, so a closure is a function that holds some arguments. The body of
// every Delay is such a function applied to variables, and the first argument of <|> is always a Delay. There is no fix
// and no <*>, and rec is left only where it makes no closure. Arguments that can have no part in a result are gone.
//
// Each function and each top-level value has a hash of all that it reaches, which names it in saved state. The hash leaves
// out positions, comments, and the names of locals and functions. So anything here that changes the shape of the result,
// the order of captured variables or a hash strands what users have stored: testdata/states guards against that.
package freeze
