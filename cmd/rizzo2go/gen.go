package main

// genCommands write Go packages.
type genCommands struct{}
