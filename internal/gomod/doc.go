// Package gomod finds the Go module that a folder belongs to, and what the Go files in it declare, without running the go command.
package gomod
