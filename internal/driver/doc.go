// Package driver strings the compiler's passes together, and calls the go command.
//
// A file goes through Load to a typed program, through Compile to an optimised core program, through Generate to the
// Go source of a Command, and from there, alone or in a Batch, to an executable. A panic in a pass comes out as an
// error that says the fault is the compiler's.
//
// Builds need no network, and no module around the program: the sources of the runtime are embedded in the command,
// and are shown to Go with the generated code as a module of their own. Only a program whose externs name packages outside
// the standard library is built against the user's module, through an overlay that writes nothing there. Check and build
// look for that module in the same way, so that what one accepts the other can build.
package driver
