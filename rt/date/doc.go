// Package date holds the primitives of Rizzo's module Date, for generated code to call. It is not meant to be used by
// hand, and follows the conventions of package prim.
//
// A time is Unix milliseconds, and is never negative. A zone is passed as its name and a format as its text, so that a
// program's values hold nothing that could not be saved. Callers pass only those that ValidZone and ValidFormat accept.
//
// A zone's rules come from the machine's database if that has the zone, and otherwise from the copy that this package
// links in.
package date
