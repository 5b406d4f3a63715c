package main

// libraryCommands document and test Rizzo code.
type libraryCommands struct {
	Doc docCommand `cmd:"" help:"Show the documentation of the standard library."`
}
