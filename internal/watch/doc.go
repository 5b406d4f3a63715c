// Package watch tells when a Rizzo program has been saved.
//
// It looks at each path again and again, instead of asking the system for notices. Those belong to a folder or a file and
// not to its path, so they stop when a branch switch replaces the folder or a symbolic link is pointed elsewhere, and
// many mounted folders give none. A program has few files, so looking costs next to nothing.
package watch
