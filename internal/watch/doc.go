// Package watch tells when a Rizzo program has been saved.
package watch
