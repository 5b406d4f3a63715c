package proggen

import (
	"errors"
	"io/fs"
	"slices"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck"
)

// Check gives the typed program, or the checker's errors.
func (p *Program) Check() (*typed.Program, error) {
	files := p.Files()
	result := typecheck.Load(MainFile, typecheck.Config{Total: true, ReadFile: func(path string) ([]byte, error) {
		if source, ok := files[path]; ok {
			return []byte(source), nil
		}
		return nil, fs.ErrNotExist
	}})
	if result.Program == nil {
		isWarning := func(d diag.Diagnostic) bool { return d.Severity == diag.Warning }
		return nil, errors.New(diag.Text(slices.DeleteFunc(result.Diagnostics, isWarning)))
	}
	return result.Program, nil
}

func (p *Program) valid() bool {
	_, err := p.Check()
	return err == nil
}
