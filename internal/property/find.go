package property

import (
	"slices"
	"strings"

	"rizzo2go/internal/ir/typed"
)

// A Property is one claim of a program.
type Property struct {
	Name string

	def     *typed.Def
	program *typed.Program
	// reach is what its verdict can depend on.
	reach reach
	// main is the entry point, if that may hand out a channel that matters to it. Then reach includes it.
	main *typed.Def
}

const module = "Property"

// declared gives the values of the program's own file that have one of the module's types, in the order of the source.
func declared(p *typed.Program, typeName string) []*typed.Def {
	defs := slices.DeleteFunc(slices.Clone(p.Defs), func(d *typed.Def) bool {
		data := d.Type.Data
		return d.Module != "" || d.Body == nil || len(d.TypeParams) > 0 || strings.HasPrefix(d.Name, "_") ||
			data == nil || data.Name != typeName || data.Module != module || !data.Span.File.Library
	})
	slices.SortStableFunc(defs, func(a, b *typed.Def) int { return a.Span.Start - b.Span.Start })
	return defs
}

// Find gives the properties of the program's own file, in the order of the source.
func Find(p *typed.Program) (found []*Property) {
	for _, d := range declared(p, "Property") {
		prop := &Property{Name: d.Name, def: d, program: p, reach: reachOf(p, d)}
		if mains := handingOut(p); prop.reach.makesChannels && len(mains) > 0 {
			prop.main, prop.reach = mains[0], reachOf(p, d, mains[0])
		}
		found = append(found, prop)
	}
	return found
}

// handingOut gives the entry points that may hand out channels: the program's, or if it has none, those of the programs that it
// imports.
func handingOut(p *typed.Program) []*typed.Def {
	return slices.DeleteFunc(slices.Clone(p.Defs), func(d *typed.Def) bool {
		isEntry := d == p.Main || p.Main == nil && d.Name == "main" && d.Body != nil && len(d.TypeParams) == 0
		return !isEntry || len(channelTypes(d.Type)) == 0
	})
}

// library mentions a function of the module Property, applied to some arguments.
func library(p *typed.Program, name string, args ...typed.Expr) typed.Expr {
	f := p.Defs[slices.IndexFunc(p.Defs, func(d *typed.Def) bool { return d.Name == name && d.Module == module && d.Span.File.Library })]
	result := f.Type
	for range args {
		result = result.Args[1]
	}
	return &typed.Apply{Node: typed.Node{Span: args[0].At().Span, Type: result}, Func: mention(f), Args: args}
}

func mention(d *typed.Def) typed.Expr {
	return &typed.Var{Node: typed.Node{Span: d.Span, Type: d.Type}, Def: d}
}

// withOutput gives a copy of p that has one more output.
func withOutput(p typed.Program, name string, body typed.Expr) *typed.Program {
	d := &typed.Def{Name: name, Span: body.At().Span, Type: body.At().Type, Body: body}
	p.Defs, p.Outputs = append(slices.Clip(p.Defs), d), append(slices.Clip(p.Outputs), &typed.Output{Def: d})
	return &p
}

// bare gives the program without the entry points that the property does not need.
func (prop *Property) bare() typed.Program {
	p := *prop.program
	p.Main, p.Outputs = prop.main, nil
	return p
}

// alone gives the program whose one output is the property's verdict.
func (prop *Property) alone() *typed.Program {
	return withOutput(prop.bare(), prop.Name, library(prop.program, "verdict", mention(prop.def)))
}

// Picture gives a program to draw a run with, and the rows to draw: the user's signals that the property depends on, and last
// its verdict.
func (prop *Property) Picture() (p *typed.Program, rows []*typed.Def) {
	for _, d := range prop.reach.defs {
		if !d.Span.File.Library && d.Body != nil && len(d.TypeParams) == 0 && (d.Type.Kind == typed.KindSig || d.Type.Kind == typed.KindLater) {
			rows = append(rows, d)
		}
	}
	p = prop.alone()
	return p, append(rows, p.Outputs[0].Def)
}

// selecting gives a copy of p with a last input and a last output, which a function of the library connects to the properties.
func selecting(p typed.Program, function string, props []*Property) *typed.Program {
	first := props[0].def
	input := &typed.Def{Name: "_property", Span: first.Span, Type: &typed.Type{Kind: typed.KindChan, Args: []*typed.Type{{Kind: typed.KindNat}}}}
	for slices.ContainsFunc(p.Inputs, func(d *typed.Def) bool { return d.Name == input.Name }) {
		input.Name += "_"
	}
	list := &typed.List{Node: typed.Node{Span: first.Span, Type: &typed.Type{Kind: typed.KindData, Data: p.Builtins.List, Args: []*typed.Type{first.Type}}}}
	for _, prop := range props {
		list.Items = append(list.Items, mention(prop.def))
	}
	p.Inputs = append(slices.Clip(p.Inputs), input)
	return withOutput(p, "_verdicts", library(&p, function, mention(input), list))
}

// Monitored gives the program that package rt/monitor runs, for some of one program's properties.
func Monitored(props []*Property) *typed.Program {
	return selecting(*props[0].program, "_watched", props)
}
