package main

// libraryCommands document and test Rizzo code.
type libraryCommands struct{}
