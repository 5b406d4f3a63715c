package codegen

import (
	"github.com/dave/jennifer/jen"

	"rizzo2go/internal/core"
)

type programFacts struct{ uses []int }

func (g *generator) analyse() programFacts                               { panic("not yet") }
func (g *generator) finishClosures()                                     { panic("not yet") }
func (g *generator) funcName(*core.Func) *jen.Statement                  { panic("not yet") }
func (g *generator) closureInterface(*core.Type) *jen.Statement          { panic("not yet") }
func (g *generator) trace(jen.Code, *core.Type, jen.Code) *jen.Statement { panic("not yet") }
