// Package load finds, reads and parses the modules of a program. It knows nothing of types.
//
// The user's modules are all read at once, by following imports. A standard module is parsed when it is first asked for.
//
// A module is a file, whichever path or symbolic link leads to it, and its imports start from the folder in which it
// really lies. Nothing that is passed on depends on where the project is, or on whether the file system tells cases apart.
package load
