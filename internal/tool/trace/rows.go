package trace

import (
	"fmt"
	"slices"
	"strings"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/typed"
)

// An OptionError says that the options do not fit the program or each other.
type OptionError struct{ error }

func optionErrorf(format string, args ...any) error { return OptionError{fmt.Errorf(format, args...)} }

func rowName(d *typed.Def) string {
	if d.Module != "" {
		return d.Module + "." + d.Name
	}
	return d.Name
}

func isSignal(d *typed.Def) bool {
	return d.Body != nil && len(d.TypeParams) == 0 && (d.Type.Kind == typed.KindSig || d.Type.Kind == typed.KindLater)
}

// chooseRows finds the named definitions, or with no names, the signals of the program's own file in source order. A
// definition that only holds signals, such as a tuple of them, is a row if it is named or if there is no other.
func chooseRows(p *typed.Program, names []string) ([]*typed.Def, error) {
	own := slices.DeleteFunc(slices.Clone(p.Defs), func(d *typed.Def) bool { return d.Module != "" || !isSignal(d) })
	slices.SortStableFunc(own, func(a, b *typed.Def) int { return a.Span.Start - b.Span.Start })
	if len(own) == 0 && p.Main != nil {
		own = append(own, p.Main)
	}
	if len(names) == 0 {
		if len(own) == 0 {
			return nil, fmt.Errorf("%s has no top-level signal to draw", p.File.Name)
		}
		return own, nil
	}
	var rows []*typed.Def
	for _, name := range names {
		var found *typed.Def
		for _, d := range p.Defs { // the last of a name is main at its default types
			if rowName(d) == name {
				found = d
			}
		}
		switch {
		case found == nil:
			return nil, unknownRow(name, own)
		case found.Body == nil || len(found.TypeParams) > 0 || found.Type.Kind == typed.KindFunc:
			return nil, optionErrorf("--signals: `%s` is not a signal; its type is %s", name, found.Type.String())
		}
		rows = append(rows, found)
	}
	return rows, nil
}

func unknownRow(name string, rows []*typed.Def) error {
	var names []string
	for _, d := range rows {
		names = append(names, rowName(d))
	}
	if best, ok := diag.Suggest(name, names); ok {
		return optionErrorf("--signals: there is no top-level `%s`; did you mean `%s`?", name, best)
	}
	return optionErrorf("--signals: there is no top-level `%s`; the signals are: %s", name, strings.Join(names, ", "))
}
