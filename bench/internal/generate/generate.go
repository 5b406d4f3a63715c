// Package generate writes each shape as a Go package under bench/generated, exactly as "rizzo2go gen" does. Git ignores
// that folder.
package generate

import (
	"fmt"
	"path/filepath"
	"strings"

	"rizzo2go/bench/internal/shape"
	"rizzo2go/internal/diag"
	"rizzo2go/internal/tool/gen"
)

// Dir gives the folder of the generated packages in the checkout at root.
func Dir(root string) string { return filepath.Join(root, "bench", "generated") }

// All brings every package up to date.
func All(root string) error {
	for _, s := range shape.All() {
		plan, err := prepare(root, s)
		if err != nil {
			return err
		}
		if err := plan.Write(); err != nil {
			return err
		}
	}
	return queries(root)
}

// Check fails if the shape's package is not what the compiler would write now.
func Check(root string, s shape.Shape) error {
	plan, err := prepare(root, s)
	if err != nil {
		return err
	}
	return plan.Check()
}

func prepare(root string, s shape.Shape) (*gen.Plan, error) {
	name := strings.ReplaceAll(s.Name, "-", "")
	plan, diagnostics, err := gen.Prepare(gen.Config{
		Source: s.Source(root), Main: s.Entry, Package: name, Runtime: "import",
		Output: filepath.Join(Dir(root), name, name+"_rizzo.go"),
	})
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", s.Name, err, diag.Text(diagnostics))
	}
	return plan, nil
}
