// Package gen turns a Rizzo file into Go files of a host's module, for "rizzo2go gen".
//
// Prepare works out every file in memory, and touches nothing. It refuses a package that could not be built: one in a
// folder with no valid import path, or whose other files declare a generated name. Its Plan can then be compared with the
// disk or written to it. Writing replaces each file atomically, skips those that are up to date, and does not begin if it
// would have to replace a file that rizzo2go did not write. The same sources and go.mod give the same bytes anywhere.
package gen
