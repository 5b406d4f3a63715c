// Rizzo2go compiles Rizzo, a functional reactive language, to Go. Run rizzo2go --help for its commands.
package main

func main() {}
