// Summary reads what "go test -json" writes, for any number of runs, and prints only what needs attention: failures in
// full, slow packages as they finish, the reasons for skips, and last the line "N passed, N failed, N skipped".
//
// A subtest counts as a test. So does a package that fails outside its tests, as when it does not build. The status is
// 1 if anything failed or nothing ran.
package main
