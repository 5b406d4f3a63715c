package lsp

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/names"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/typecheck"
)

// verify compares the files before and after a rename.
func (w *workspace) verify(renamings []renaming, after *workspace) error {
	var renamed identity
	for _, r := range renamings {
		if len(r.names) == 0 {
			continue
		}
		if err := newError(w.check(r.path), after.check(r.path)); err != nil {
			return err
		}
		u, _ := cursor{after.check(r.path).Info.Root, r.names[0]}.use()
		if u.Symbol == nil {
			return errors.New("it would no longer be a name there")
		}
		renamed = identify(u.Symbol)
	}
	for _, r := range renamings {
		before, now := w.check(r.path), after.check(r.path)
		if err := newError(before, now); err != nil {
			return err
		}
		var names []int
		for _, at := range slices.Compact(usesIn(now.Info.Root, renamed)) {
			names = append(names, at.Start)
		}
		if !slices.Equal(names, r.names) || skeleton(before.Info.Root) != skeleton(now.Info.Root) {
			return fmt.Errorf("a name in %s would then stand for something else", filepath.Base(r.path))
		}
	}
	return nil
}

// newError gives an error that the file has now, if it has more than before.
func newError(before, now *typecheck.Result) error {
	errorsOf := func(r *typecheck.Result) []diag.Diagnostic {
		return slices.DeleteFunc(slices.Clone(r.Diagnostics), func(d diag.Diagnostic) bool { return d.Severity != diag.Error })
	}
	old, current := errorsOf(before), errorsOf(now)
	if len(current) <= len(old) {
		return nil
	}
	fresh := slices.IndexFunc(current, func(d diag.Diagnostic) bool {
		return !slices.ContainsFunc(old, func(o diag.Diagnostic) bool { return o.Message == d.Message })
	})
	return errors.New(current[max(fresh, 0)].Message)
}

// skeleton is what a rename must keep: the shape of the tree, and how many names there are of each kind. A variable in a
// pattern that has become a constructor shows in the latter.
func skeleton(m *names.Module) string {
	var shape strings.Builder
	var visit func(syntax.Node) bool
	visit = func(n syntax.Node) bool {
		fmt.Fprintf(&shape, "(%T", n)
		syntax.Inspect(n, func(part syntax.Node) bool { return part == n || visit(part) })
		shape.WriteByte(')')
		return false
	}
	inspect(m.Syntax, visit)
	counts := map[names.SymbolKind]int{}
	for _, u := range m.Uses {
		counts[u.Symbol.Kind]++
	}
	return fmt.Sprint(shape.String(), counts)
}
