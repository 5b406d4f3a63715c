// Package rizzo2go holds the sources of the runtime, which the command builds programs with. It is here because a
// package can only embed what is beneath it, and package rt must not make every program carry its own text.
// The command is rizzo2go/cmd/rizzo2go.
package rizzo2go

import "embed"

// Runtime holds the folder rt. It is for the command's own use.
//
//go:embed rt
var Runtime embed.FS
