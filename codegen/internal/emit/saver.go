package emit

import (
	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/ir/core"
)

// A Saver writes what a build that can save has beyond an ordinary one. It hears of each struct that holds captured
// variables, with its receiver type and those fields of self.
type Saver interface {
	// Start writes the methods of the state, Init among them.
	Start()
	Closure(receiver jen.Code, t *core.Type, code core.Code, fields []jen.Code)
	Later(receiver jen.Code, shape *core.Shape, fields []jen.Code)
	Tail(receiver jen.Code, shape *core.Shape, signal jen.Code, fields []jen.Code)
	// Before names the function of a machine and a name that is State.before with the given result.
	Before(result *core.Type) *jen.Statement
}

// Embed adds an embedded field to the state.
func (g *Generator) Embed(typ jen.Code) { g.state.fields = append(g.state.fields, typ) }

// Call calls one of the program's functions in the machine m.
func (g *Generator) Call(f *core.Func, args ...jen.Code) *jen.Statement {
	return g.funcName(f).Call(g.afterMachine(f, jen.Id("m"), args)...)
}

// Boxed reports whether a value of a type with Ctors is a pointer.
func (g *Generator) Boxed(t *core.Type) bool { return g.layout(t).boxed }
