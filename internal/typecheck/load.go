package typecheck

import (
	"rizzo2go/internal/diag"
	"rizzo2go/internal/typed"
)

type (
	scope   struct{}
	meaning struct{}
)

func load(string, Config) *Result {
	return &Result{Info: &Info{}, Diagnostics: []diag.Diagnostic{{Message: "the checker is not written yet"}}}
}

// LoadStd checks one module of the standard library, which becomes Info.Root.
func LoadStd(module string) *Result { return load(module, Config{}) }

// Signature gives the symbol as source would declare it, such as "max : Ord A => A -> A -> A".
func (s *Symbol) Signature() string { return s.Name }

// Type gives the type of a value, constructor or field in source syntax, and "" for other symbols.
func (s *Symbol) Type() string { return "" }

// Visible lists the top-level values, constructors and types that the module can name without a qualifier.
func (m *Module) Visible() []*Symbol { return nil }

// TypeString gives t in source syntax.
func TypeString(t *typed.Type) string { return "" }
