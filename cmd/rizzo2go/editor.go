package main

// editorCommands serve editors.
type editorCommands struct{}
