// Package gomod finds the Go module that a folder belongs to, and the Go files in it, without running the go command.
package gomod
