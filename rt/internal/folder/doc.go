// Package folder keeps the state of a program's instances on disk. It knows an instance only as bytes.
//
// The state is one file, N.state: a base and then a log of commits, each of which puts or removes some entries. When
// less than half of the file is live, the live entries become the base of file N+1. So a commit costs in proportion to
// what it changes, and the size of the folder follows the state. docs/state.md has the format.
//
// After each sync, the file's header is told how far the file is whole. That is what tells a torn write, which lies
// beyond that point and is dropped, from damage, which lies before it and is an error. The header is all that is ever
// overwritten, and it lies within one sector, which a disk writes whole or not at all.
//
// Opening a folder writes nothing but its lock. The first failure to write is final: open the folder again to go on.
package folder
