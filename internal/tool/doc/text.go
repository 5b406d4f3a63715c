package doc

import (
	"fmt"
	"slices"
	"strings"

	"rizzo2go/internal/diag"
)

// Describe gives the documentation of a module, value, type or constructor as plain text, and for "" a list of the
// modules. A name that is in scope without a qualifier stands for that one thing, and any other for all that have it.
func Describe(modules []Module, name string) (string, error) {
	if name == "" {
		return overview(modules), nil
	}
	name = strings.TrimSuffix(name, ".") // as in "List."
	entries := slices.Clone(builtIn)
	var names []string
	for _, module := range modules {
		if module.Name == name {
			return module.text(), nil
		}
		entries, names = append(entries, module.Entries...), append(names, module.Name)
	}
	var exact, elsewhere []Entry
	for _, e := range entries {
		for _, own := range append([]string{e.Name}, e.others...) {
			full := Entry{Module: e.Module, Name: own}.FullName()
			names = append(names, full)
			if name == full || e.Module == prelude && name == prelude+"."+own {
				exact = append(exact, e)
				break
			} else if name == own {
				elsewhere = append(elsewhere, e)
				break
			}
		}
	}
	switch {
	case len(exact) > 0:
		return entriesText(exact), nil
	case len(elsewhere) > 0:
		return entriesText(elsewhere), nil
	}
	if near := nearest(name, names); near != "" {
		return "", fmt.Errorf("the standard library has no %s; did you mean %s?", name, near)
	}
	return "", fmt.Errorf("the standard library has no %s; 'rizzo2go doc' lists its modules", name)
}

// Names lists the modules, and the full names of all that they and the language define.
func Names() []string {
	var names []string
	modules, _ := Load() // Describe reports a damaged library
	for _, module := range append(modules, Module{Entries: builtIn}) {
		if module.Name != "" {
			names = append(names, module.Name)
		}
		for _, e := range module.Entries {
			names = append(names, e.FullName())
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// nearest finds the full name that is meant by one that is misspelt, or that has no module or the wrong one.
func nearest(name string, names []string) string {
	unqualified := func(full string) string { return full[strings.LastIndexByte(full, '.')+1:] }
	var bare []string
	for _, full := range names {
		if strings.EqualFold(full, name) {
			return full
		}
		bare = append(bare, unqualified(full))
	}
	if module, own, qualified := strings.Cut(name, "."); qualified && !slices.Contains(bare, own) {
		var siblings []string
		for _, full := range names {
			if sibling, ok := strings.CutPrefix(full, module+"."); ok {
				siblings = append(siblings, sibling)
			}
		}
		if near, ok := diag.Suggest(own, siblings); ok {
			return module + "." + near
		}
	}
	own := unqualified(name)
	if !slices.Contains(bare, own) {
		own, _ = diag.Suggest(own, bare)
	}
	var holders []string
	for i, full := range names {
		if bare[i] == own {
			holders = append(holders, full)
		}
	}
	if near, ok := diag.Suggest(name, holders); ok {
		return near
	}
	return strings.Join(holders, " or ")
}

func overview(modules []Module) string {
	var text strings.Builder
	for _, module := range modules {
		fmt.Fprintf(&text, "%-8s %s\n", module.Name, module.Comment.summary())
	}
	return text.String() + "\nRun 'rizzo2go doc Time' for a module, and 'rizzo2go doc Time.debounce' for one name.\n"
}

func (m Module) text() string {
	var text strings.Builder
	fmt.Fprintf(&text, "module %s\n%s\n", m.Name, m.Comment.text())
	for _, e := range m.Entries {
		fmt.Fprintf(&text, "%s\n    %s\n", e.Declaration, e.Comment.summary())
	}
	return text.String()
}

func entriesText(entries []Entry) string {
	var parts []string
	for _, e := range entries {
		parts = append(parts, strings.Replace(e.Declaration, e.Name, e.FullName(), 1)+"\n"+e.Comment.text())
	}
	if slices.ContainsFunc(entries, func(e Entry) bool { return e.Comment.hasTimeline() }) {
		parts = append(parts, timelineLegend+"\n")
	}
	return strings.Join(parts, "\n")
}

func (c Comment) text() string {
	var text strings.Builder
	for _, paragraph := range c {
		text.WriteString("\n    " + strings.ReplaceAll(paragraph, "\n", "\n    ") + "\n")
	}
	return text.String()
}
