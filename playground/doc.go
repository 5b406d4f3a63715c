// Command playground builds and serves the site on which people try Rizzo in a browser. It runs from a clone of the
// repository:
//
//	go run ./playground build [DIR]
//	go run ./playground serve [--port N]
//
// The page is in web. Its workers run the command in wasm, which hands each request to package internal/engine.
package main
