package main

// compileCommands check, build and run programs.
type compileCommands struct{}
