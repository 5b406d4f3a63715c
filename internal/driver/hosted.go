package driver

import (
	"rizzo2go/codegen"
	"rizzo2go/internal/ir/core"
)

// Hosted gives codegen.Binary for a command that is the function Main of a package beneath rt.
func Hosted(host string) Emitter {
	return func(program *core.Program, opts codegen.Options) ([]byte, error) {
		opts.Host = host
		return codegen.Binary(program, opts)
	}
}
