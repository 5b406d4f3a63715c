// Package coverage finds the cases that a match misses and the clauses that it never reaches.
//
// It takes the well-typed patterns of one match. They form a matrix with a row for each clause, which is split on its
// first column into one smaller matrix for each form that a value there can have. A matrix without rows is a missing
// case, and a row is reached if it is first in a matrix where it matches everything. A Nat column is split into ranges,
// so a large literal costs no more than a small one. The problem is exponential at worst, so the work is bounded.
package coverage
