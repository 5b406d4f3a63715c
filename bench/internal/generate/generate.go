// Package generate writes each shape as a Go package under bench/generated, exactly as "rizzo2go gen" does. Git ignores
// that folder.
package generate

import (
	"fmt"
	"path/filepath"
	"slices"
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
		if err := eachPlan(root, s, (*gen.Plan).Write); err != nil {
			return err
		}
	}
	return queries(root)
}

// Check fails if the shape's packages are not what the compiler would write now.
func Check(root string, s shape.Shape) error { return eachPlan(root, s, (*gen.Plan).Check) }

func eachPlan(root string, s shape.Shape, do func(*gen.Plan) error) error {
	name := strings.ReplaceAll(s.Name, "-", "")
	err := withPlan(root, gen.Config{Source: s.Source(root), Main: s.Entry, Package: name}, do)
	if err == nil && slices.Contains(s.Peers, shape.Saving) {
		err = withPlan(root, gen.Config{Source: s.Source(root), Main: s.Entry, Package: name + "saving", State: true}, do)
	}
	return err
}

// queries writes a package for each of NEXMark's. They share the types of their records, in bench/internal/rizzotypes.
func queries(root string) error {
	for _, q := range shape.Queries() {
		if err := withPlan(root, gen.Config{Source: q.Source(root), Package: q.Name}, (*gen.Plan).Write); err != nil {
			return err
		}
	}
	return nil
}

func withPlan(root string, cfg gen.Config, do func(*gen.Plan) error) error {
	cfg.Runtime, cfg.Output = "import", filepath.Join(Dir(root), cfg.Package, cfg.Package+"_rizzo.go")
	plan, diagnostics, err := gen.Prepare(cfg)
	if err != nil {
		return fmt.Errorf("%s: %w\n%s", cfg.Package, err, diag.Text(diagnostics))
	}
	return do(plan)
}
