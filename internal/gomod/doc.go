// Package gomod finds the Go module that a folder belongs to, without running the go command.
package gomod
