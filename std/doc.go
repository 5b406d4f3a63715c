// Package std holds the source of Rizzo's prelude and standard modules.
//
// Every definition is total Rizzo, apart from the primitives declared with extern. A name that starts with an
// underscore is private to its module. Every other one has a doc comment with an example, from which docs/std.md is
// generated and which the tests run on both engines.
package std
