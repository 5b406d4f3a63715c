package engine

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/driver"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck"
)

// A Document is a program with what it runs on. It is what a link holds.
type Document struct {
	Source  string            `json:"source"`
	Modules map[string]string `json:"modules,omitempty"` // the files that it imports, by their paths from its folder
	Events  string            `json:"events,omitempty"`  // protocol lines, or the text of a data file
	Flags   string            `json:"flags,omitempty"`   // those of "rizzo2go run", quoted as for a shell
}

// fileName is what messages call the program.
const fileName = "main.rizzo"

// An Engine answers one request at a time. The zero Engine is ready to use.
type Engine struct {
	latest  Document
	checked *typecheck.Result // of latest
	running *run              // nil unless the latest run can take more events
	serial  int               // of the latest result
}

// Answer takes a request as JSON. It gives {"result":...}, or {"error":"..."} with a message for the user.
func (e *Engine) Answer(request []byte) []byte {
	var answer []byte
	err := driver.Guard(func() error {
		result, err := e.dispatch(request)
		if err == nil {
			answer, err = json.Marshal(map[string]any{"result": result})
		}
		return err
	})
	if err != nil {
		answer, _ = json.Marshal(map[string]string{"error": err.Error()}) // a string always has a JSON form
	}
	return answer
}

func (e *Engine) dispatch(request []byte) (any, error) {
	var r struct {
		Method   string
		Document Document
		At       int
		After    int
	}
	if err := json.Unmarshal(request, &r); err != nil {
		return nil, err
	}
	switch r.Method {
	case "check":
		return e.Check(r.Document), nil
	case "hover":
		return e.Hover(r.Document, r.At), nil
	case "format":
		return Format(r.Document)
	case "run":
		return e.Run(r.Document, r.After)
	case "generate":
		return e.Generate(r.Document)
	case "properties":
		return e.Properties(r.Document)
	}
	return nil, fmt.Errorf("there is no method %q", r.Method)
}

func (d Document) readFile(path string) ([]byte, error) {
	if path == fileName {
		return []byte(d.Source), nil
	}
	if text, ok := d.Modules[filepath.ToSlash(path)]; ok {
		return []byte(text), nil
	}
	return nil, fs.ErrNotExist
}

func (e *Engine) check(d Document) *typecheck.Result {
	if e.checked == nil || d.Source != e.latest.Source || !maps.Equal(d.Modules, e.latest.Modules) {
		e.latest, e.checked = d, driver.Check(fileName, typecheck.Config{ReadFile: d.readFile})
	}
	return e.checked
}

// program gives the checked program, or its diagnostics as the error.
func (e *Engine) program(d Document) (*typed.Program, error) {
	result := e.check(d)
	if result.Program == nil {
		return nil, errors.New(cmp.Or(diag.Text(result.Diagnostics), "the program has errors"))
	}
	return result.Program, nil
}
