// Package serve is the development server behind "rizzo2go serve".
//
// It holds the one listener for as long as it runs, and passes requests on to a stage: the built program, which is a
// child process on a Unix socket in a private folder, or else a page with the compiler's errors. When a source file
// changes, it makes a new stage and ends the old one. That breaks the pages' connections, and they connect to the new.
// A program that ends leaves a snapshot of each tab in a private folder, from which the next one that starts goes on.
package serve
