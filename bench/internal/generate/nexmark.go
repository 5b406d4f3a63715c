package generate

import (
	"fmt"
	"path/filepath"

	"rizzo2go/bench/internal/shape"
	"rizzo2go/internal/diag"
	"rizzo2go/internal/tool/gen"
)

// queries writes a package for each of NEXMark's. They share the types of their records, in bench/internal/rizzotypes.
func queries(root string) error {
	for _, q := range shape.Queries() {
		plan, diagnostics, err := gen.Prepare(gen.Config{
			Source: q.Source(root), Package: q.Name, Runtime: "import", Output: filepath.Join(Dir(root), q.Name, q.Name+"_rizzo.go"),
		})
		if err != nil {
			return fmt.Errorf("%s: %w\n%s", q.File, err, diag.Text(diagnostics))
		}
		if err := plan.Write(); err != nil {
			return err
		}
	}
	return nil
}
