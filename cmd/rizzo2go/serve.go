package main

// serveCommands run programs in a browser.
type serveCommands struct{}
