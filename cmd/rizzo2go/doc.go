// Rizzo2go compiles Rizzo, a functional reactive language, to Go. Run rizzo2go --help for its commands.
//
// Each command is a file here that declares its flags, and hands them to a package under internal.
package main
