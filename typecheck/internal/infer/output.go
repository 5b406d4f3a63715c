package infer

import (
	"cmp"
	"fmt"
	"slices"

	"rizzo2go/internal/ir/syntax"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/typecheck/internal/explain"
	"rizzo2go/typecheck/internal/model"
)

// An output is a binding that is declared as one. Only those of the program's own file are the program's.
type output struct {
	binding   *binding
	signature *syntax.Signature
	misshapen *explain.Draft // the error about its type, which still needs a hint
}

// emitted gives A for Sig A or Later (Sig A), and otherwise nil.
func emitted(t *model.Type) *model.Type {
	if t = t.Find(); t.Kind == typed.KindLater {
		t = t.Args[0].Find()
	}
	if t.Kind != typed.KindSig {
		return nil
	}
	return t.Args[0].Find()
}

// declareOutput checks the declared type of an output, and reports whether the definition should be held to it.
func (c *checker) declareOutput(b *binding, t *model.Type) bool {
	o, at, value := output{binding: b, signature: b.signature}, b.signature.Scheme.Type.At(), emitted(t)
	switch {
	case b.failed:
	case len(b.typeVars) > 0:
		c.Errorf(at, "an output has one fixed type, but `%s` stands for any type", b.typeVars[0].Name).
			Hint = "write the type that you need in its place"
		return false
	case value == nil:
		o.misshapen = c.Errorf(at, "an output is a `Sig` or a `Later (Sig ...)`, but this is %s", c.Describe(t))
	case o.signature.Each && value.Data != c.Builtin.List:
		c.Errorf(at, "`output each` gives a line for each item of a list, but this signal holds %s", c.Describe(value)).
			Hint = "remove `each`, for a line at each update"
	case c.notCarried(value) != nil:
		c.ExplainNotPlain(c.Errorf(at, "an output can only carry plain data, and `%s` is not", c.Show(value)), c.notCarried(value))
	}
	c.outputs = append(c.outputs, o)
	return o.misshapen == nil
}

// finishOutputs runs once the types of the module are known.
func (c *checker) finishOutputs(top *block) {
	slices.SortFunc(c.outputs, func(a, b output) int { return cmp.Compare(a.signature.Span.Start, b.signature.Span.Start) })
	for _, o := range c.outputs {
		if o.misshapen != nil {
			o.misshapen.Hint = c.outputHint(o.signature.Name.Text, o.signature.Each, c.atDefaults(o.binding.symbol))
		}
	}
	for _, b := range top.bindings {
		c.warnOfUnsignedOutput(b)
	}
}

// atDefaults gives the type of s with each of its parameters at its default.
func (c *checker) atDefaults(s *model.Symbol) *model.Type {
	var defaults []*model.Type
	for _, param := range s.Params {
		defaults = append(defaults, c.DefaultFor(param.Classes))
	}
	return c.Substitute(s.Typ, s.Params, defaults, nil)
}

// outputHint says how to declare an output for a definition of the type t.
func (c *checker) outputHint(name string, each bool, t *model.Type) string {
	var wrap string
	switch t = t.Find(); {
	case t.Kind == typed.KindVar:
		return ""
	case t.Kind == typed.KindFunc:
		return "an output takes no arguments; apply this function in another definition, and declare that one"
	case emitted(t) != nil:
	case t.Kind == typed.KindLater:
		t, wrap = model.Later(model.Sig(t.Args[0])), "mkSig (...)"
	case t.Kind == typed.KindChan:
		t, wrap = model.Later(model.Sig(t.Args[0])), "mkSig (wait (...))"
	default:
		t, wrap = model.Sig(t), "const (...)"
	}
	signature := syntax.Signature{Output: true, Each: each && emitted(t).Data == c.Builtin.List}
	hint := fmt.Sprintf("write `%s%s : %s`", signature.Modifiers(), name, c.Show(t))
	if wrap != "" {
		hint += fmt.Sprintf(", and define it as `%s = %s`", name, wrap)
	}
	return hint
}

// meantOutput reads `output x = e` or `output each x = e` as the declaration that it looks like, or gives nil.
func meantOutput(d *syntax.Binding) *syntax.Signature {
	var words []syntax.Name
	for _, param := range d.Clauses[0].Params {
		p, ok := param.(*syntax.PatName)
		if !ok {
			return nil
		}
		words = append(words, p.Path.Name)
	}
	each := len(words) == 2 && words[0].Text == "each"
	if d.Name.Text != "output" || len(d.Clauses) > 1 || len(words) != 1 && !each {
		return nil
	}
	return &syntax.Signature{Output: true, Each: each, Name: words[len(words)-1]}
}

// warnOfUnsignedOutput recognises `output x = e`. That defines a function, which is no use if nothing calls it and it
// ignores its parameter.
func (c *checker) warnOfUnsignedOutput(b *binding) {
	meant := meantOutput(b.decl)
	if meant == nil || b.signature != nil || b.failed || c.Errors > 0 || c.Module.Name != "" {
		return
	}
	if slices.ContainsFunc(c.Module.Uses, func(u model.Use) bool {
		return u.Span != u.Symbol.Span && (u.Symbol == b.symbol || u.Symbol.Span == meant.Name.Span)
	}) {
		return
	}
	t := c.atDefaults(b.symbol)
	for range b.decl.Clauses[0].Params {
		t = t.Find().Args[1]
	}
	name := meant.Name.Text
	d := c.Warn(b.symbol.Span, fmt.Sprintf("this defines a function named `output`, and does not make `%s` an output", name))
	d.Notes = []string{fmt.Sprintf("`output` goes before a signature, and the definition below it starts with `%s =`.", name)}
	d.Hint = c.outputHint(name, meant.Each, t)
}

// importedOutputs gives a note if a module declares an output, which the user may have expected to count.
func (c *checker) importedOutputs() []string {
	for _, m := range c.modules {
		for _, s := range m.Symbols {
			if b := c.bindings[s]; b != nil && b.signature != nil && b.signature.Output {
				return []string{fmt.Sprintf("The output `%s` of `%s` does not count. Only this file's outputs are the program's.", s.Name, m.Name)}
			}
		}
	}
	return nil
}
