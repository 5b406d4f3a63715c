package main

// libraryCommands document and test Rizzo code.
type libraryCommands struct {
	Test testCommand `cmd:"" help:"Run programs on their .events files, and compare with their .want files."`
	Doc  docCommand  `cmd:"" help:"Show the documentation of the standard library."`
}
