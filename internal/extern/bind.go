package extern

import (
	"errors"
	"fmt"
	"go/types"
	"slices"
	"strings"

	"rizzo2go/internal/ir/core"
)

// bind pairs the parameters and results of fn with those of the Rizzo type t.
func (r *resolver) bind(fn *types.Func, t *core.Type) (*Binding, error) {
	signature := fn.Signature()
	if signature.TypeParams().Len() > 0 {
		return nil, errors.New("an extern cannot call a generic function; wrap it in one that is not")
	}
	name, err := r.name(fn)
	if err != nil {
		return nil, err
	}
	var params []*core.Type
	for ; t.Kind == core.Function; t = t.Elem() {
		params = append(params, t.Args[0])
	}
	b := &Binding{Func: name, Variadic: signature.Variadic(), Params: make([]*Form, len(params))}
	goParams := signature.Params()
	unitOnly := goParams.Len() == 0 && len(params) == 1 && params[0].Kind == core.Unit
	if goParams.Len() != len(params) && !unitOnly {
		return nil, fmt.Errorf("the number of parameters is %d in Go and %d here", goParams.Len(), len(params))
	}
	for i := range goParams.Len() {
		if b.Params[i], err = r.match(params[i], goParams.At(i).Type()); err != nil {
			return nil, fmt.Errorf("in parameter %d, %w", i+1, err)
		}
	}
	if err := r.bindResults(b, t, typesOf(signature.Results())); err != nil {
		return nil, fmt.Errorf("in the result, %w", err)
	}
	return b, nil
}

func typesOf(vars *types.Tuple) []types.Type {
	var list []types.Type
	for v := range vars.Variables() {
		list = append(list, v.Type())
	}
	return list
}

func outcomeOf(results []types.Type) Outcome {
	switch n := len(results); {
	case n > 0 && isError(results[n-1]):
		return IfNoError
	case n > 1 && types.Identical(results[n-1], types.Typ[types.Bool]):
		return IfTrue
	}
	return Always
}

func (r *resolver) bindResults(b *Binding, t *core.Type, results []types.Type) error {
	if outcome := outcomeOf(results); outcome != Always && t.Kind == core.Maybe {
		b.Outcome, t, results = outcome, t.Elem(), results[:len(results)-1]
	} else if outcome == IfNoError {
		return fmt.Errorf("a function that can return an error gives a Maybe, not %s", t)
	}
	parts := []*core.Type{t}
	switch {
	case len(results) == 0 && t.Kind == core.Unit:
		return nil
	case len(results) > 1 && t.Kind == core.Tuple:
		parts = t.Args
	}
	if len(parts) != len(results) {
		return fmt.Errorf("%s does not stand for %d Go results", t, len(results))
	}
	for i, part := range parts {
		form, err := r.match(part, results[i])
		if err != nil {
			return err
		}
		b.Results = append(b.Results, form)
	}
	return nil
}

// suggestType gives a hint with the Rizzo type of a function on scalars and slices, or else "".
func suggestType(name string, signature *types.Signature) string {
	results := typesOf(signature.Results())
	outcome := outcomeOf(results)
	if outcome != Always {
		results = results[:len(results)-1]
	}
	params, parts := naturalTypes(typesOf(signature.Params())), naturalTypes(results)
	if slices.Contains(params, "") || slices.Contains(parts, "") {
		return ""
	}
	result := strings.Join(parts, " * ")
	if outcome != Always {
		result = apply("Maybe", result)
	}
	return fmt.Sprintf("this type fits: extern %s : %s -> %s", name, strings.Join(params, " -> "), result)
}

func naturalTypes(list []types.Type) []string {
	if len(list) == 0 {
		return []string{"1"}
	}
	names := make([]string, len(list))
	for i, t := range list {
		names[i] = naturalType(t)
	}
	return names
}

func naturalType(t types.Type) string {
	if named, ok := t.(*types.Named); ok && !named.Obj().Exported() {
		return ""
	}
	if slice, ok := t.Underlying().(*types.Slice); ok {
		if hasKind(slice.Elem(), types.Byte) {
			return "String"
		}
		return apply("List", naturalType(slice.Elem()))
	}
	switch {
	case describe(t) == "rune":
		return "Char"
	case hasInfo(t, types.IsUnsigned):
		return "Nat"
	case hasInfo(t, types.IsInteger):
		return "Int"
	case hasInfo(t, types.IsFloat):
		return "Float"
	case hasInfo(t, types.IsString):
		return "String"
	case hasInfo(t, types.IsBoolean):
		return "Bool"
	}
	return ""
}

func apply(container, elem string) string {
	switch {
	case elem == "":
		return ""
	case strings.Contains(elem, " "):
		return container + " (" + elem + ")"
	}
	return container + " " + elem
}
