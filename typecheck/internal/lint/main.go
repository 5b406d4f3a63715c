package lint

import (
	"fmt"
	"slices"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/typed"
)

// Main warns of an entry point that has nothing to show. typeText is its type as the program would write it.
func Main(p *typed.Program, typeText string) []diag.Diagnostic {
	main := p.Main
	shown := main.Type
	if shown.Data == p.Builtins.List {
		shown = shown.Args[0]
	}
	if !isOpaque(shown) || slices.ContainsFunc(p.Outputs, func(o *typed.Output) bool { return o.Def == main }) {
		return nil
	}
	d := diag.Diagnostic{
		Severity: diag.Warning, Span: main.Span,
		Message: fmt.Sprintf("`%s` is `%s`, which can only be printed as an opaque value", main.Name, typeText),
		Hint:    "let it be a signal of plain data, and declare each stream of events with `output name : Later (Sig ...)`",
	}
	switch t := main.Type; {
	case t.Kind == typed.KindFunc:
		d.Hint = "give the function all its arguments; events come in through an `input`, and leave through an `output`"
	case t.Kind != typed.KindLater || isOpaque(t.Args[0]):
	case t.Args[0].Kind == typed.KindSig:
		d.Notes = []string{"A `Later` has no value yet, so none of its events is shown."}
		d.Hint = fmt.Sprintf("to print each event, rename it and make it an output: `output events : %s`", typeText)
	default:
		d.Notes = []string{"A `Later` has no value yet, so none of its events is shown."}
		d.Hint = "to print each event, make it an output: `output events : Later (Sig ...)`, with `events = mkSig (...)`"
	}
	return []diag.Diagnostic{d}
}

// isOpaque reports whether all that a value of the type holds is printed as opaque.
func isOpaque(t *typed.Type) bool {
	seen := map[*typed.Data]bool{}
	var opaque func(t *typed.Type) bool
	all := func(types []*typed.Type) bool {
		return len(types) > 0 && !slices.ContainsFunc(types, func(t *typed.Type) bool { return !opaque(t) })
	}
	opaque = func(t *typed.Type) bool {
		switch t.Kind {
		case typed.KindFunc, typed.KindLater, typed.KindDelay:
			return true
		case typed.KindSig, typed.KindTuple:
			return all(t.Args)
		case typed.KindData:
			if len(t.Data.Ctors) != 1 {
				return false
			}
			if _, known := seen[t.Data]; !known {
				var fields []*typed.Type
				for _, field := range t.Data.Ctors[0].Fields {
					fields = append(fields, field.Type)
				}
				seen[t.Data] = false
				seen[t.Data] = all(fields)
			}
			return seen[t.Data]
		}
		return false
	}
	return opaque(t)
}
