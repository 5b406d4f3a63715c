package emit

import (
	"path/filepath"

	"github.com/dave/jennifer/jen"
)

// Host names something in package rt/host. The import is not called host, which hand-written files of the package may
// well declare.
func (g *Generator) Host(name string) *jen.Statement {
	g.File.ImportAlias(g.Opts.Runtime+"/host", "rizzo")
	return jen.Qual(g.Opts.Runtime+"/host", name)
}

// HostProgram gives the host.Program to start an instance with.
func (g *Generator) HostProgram() *jen.Statement {
	return g.Host("Program").Values(
		jen.Id("Timed").Op(":").Lit(g.Prog.Timed),
		jen.Id("Foreign").Op(":").Lit(g.program.callsGo),
	)
}

// SourceName gives the name of the program's file.
func (g *Generator) SourceName() string { return filepath.Base(g.Prog.Source.File.Name) }
