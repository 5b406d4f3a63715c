// Package proggen writes random Rizzo programs for property tests. A seed goes in, and source text comes out that the
// checker must accept: every expression is grown from the type that it needs to have, and recursive calls are put in
// scope only where they are guarded or structurally smaller.
//
// The programs favour variables over constants and running signals over still ones, so that most events change the
// output. They may do a great deal of work, so a caller that runs them sets a limit. GenerateSteady writes programs that
// store nothing. Shrink cuts a program down while it keeps failing a test.
package proggen
