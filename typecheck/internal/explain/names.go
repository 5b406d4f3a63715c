package explain

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/syntax"
	"rizzo2go/typecheck/internal/load"
	"rizzo2go/typecheck/internal/model"
)

// DidYouMean gives a hint with the candidate nearest to name, or "".
func (c *Explainer) DidYouMean(name, qualifier string, candidates func() []string) string {
	if c.Errors > MaxErrors {
		return ""
	}
	if best, ok := diag.Suggest(name, candidates()); ok {
		return fmt.Sprintf("did you mean `%s%s`?", qualifier, best)
	}
	return ""
}

// Elsewhere gives a hint if an imported or standard module has the name, or "".
func (c *Explainer) Elsewhere(in model.Space, name string) string {
	if c.Errors > MaxErrors {
		return ""
	}
	var paths []string
	for _, qualifier := range slices.Sorted(maps.Keys(c.Scope.Modules)) {
		if m := c.Scope.Modules[qualifier]; m != nil && m.Scope.Public(in, name) != nil {
			paths = append(paths, "`"+qualifier+"."+name+"`")
		}
	}
	for _, module := range load.StdModules() {
		if _, known := c.Scope.Modules[module]; !known && c.StdDeclares(module, in, name) {
			paths = append(paths, "`"+module+"."+name+"`")
		}
	}
	if paths == nil {
		return ""
	}
	return "did you mean " + strings.Join(paths, " or ") + "?"
}

// StdDeclares reports whether a standard module has a public name. It only parses the module, so that a hint checks nothing.
func (l *Log) StdDeclares(module string, in model.Space, name string) bool {
	return !model.IsPrivate(name) && l.Sources.Std(module).Declares(name, in == model.TypeSpace)
}

// CtorHint guesses what an unknown constructor was meant to be.
func (c *Explainer) CtorHint(name string) string {
	return cmp.Or(ForeignHint(name), c.Elsewhere(model.ValueSpace, name), c.DidYouMean(name, "", func() []string {
		return slices.DeleteFunc(c.Scope.Names(model.ValueSpace), func(name string) bool { return c.Scope.Ctors(name) == nil })
	}))
}

// TypeHint guesses what an unknown type was meant to be.
func (c *Explainer) TypeHint(name string) string {
	if ours, ok := ForeignTypes[name]; ok {
		return fmt.Sprintf("did you mean `%s`?", ours)
	}
	if upper := strings.ToUpper(name); IsTypeVarName(upper) {
		return fmt.Sprintf("a type variable is a capital letter: `%s`", upper)
	}
	return cmp.Or(
		c.Elsewhere(model.TypeSpace, name),
		c.DidYouMean(name, "", func() []string { return c.Scope.Names(model.TypeSpace) }),
		"declare it with `data` or `type`; a type variable is one capital letter, such as `A` or `B2`")
}

// IsTypeVarName accepts one capital letter and any digits.
func IsTypeVarName(name string) bool {
	first, size := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(first) && strings.TrimFunc(name[size:], unicode.IsNumber) == ""
}

// NoSuchField reports a field that none of the constructors has.
func (c *Explainer) NoSuchField(name syntax.Name, owner string, ctors ...*model.Symbol) {
	var names []string
	for _, ctor := range ctors {
		for _, field := range ctor.Members {
			names = append(names, field.Name)
		}
	}
	d := c.Errorf(name.Span, "`%s` has no field `%s`", owner, name.Text)
	if d.Hint = c.DidYouMean(name.Text, "", func() []string { return names }); d.Hint == "" && names != nil {
		d.Hint = "it has " + Listing(names)
	}
}
