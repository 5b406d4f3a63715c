// Package typecheck turns a source file and the modules that it uses into the typed tree, or into diagnostics.
//
// Package load finds and parses the files. In package infer, each module then goes through these steps, after the modules
// that it imports. A standard module is checked when it is first mentioned.
//
//  1. Declarations: imports, data types and aliases, the formation rules, inputs and externs.
//  2. Resolution: each name in an expression is tied to its Symbol, and the bindings of each block are sorted into
//     strongly connected groups.
//  3. Inference and elaboration, in one walk: Hindley-Milner with levels, so no environment is copied or searched. The
//     expected type is passed down, so that an error points at the smallest part. The walk removes the sugar, and leaves
//     empty types in the tree, which are filled in when the module is done.
//
// Package model holds the types and symbols that those steps work on, and package explain words what goes wrong.
// Package coverage then checks each match of the program, and package recursion its cycles. Package lint adds warnings.
//
// An error does not stop the checker. What it concerns gets a broken type, which fits every other, so that one mistake
// gives one message. A definition with an error skips the checks of coverage and recursion. If there is no error, the
// Program has all that package typed promises, and answers every event in finite time unless it uses partial or extern.
package typecheck
