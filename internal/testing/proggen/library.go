package proggen

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"rizzo2go/std"
)

// modules holds the functions of each standard module whose signatures use only types that the generator can make.
var modules = sync.OnceValue(func() map[string][]function {
	all := map[string][]function{}
	for _, module := range std.Modules() {
		source, _ := std.Source(module)
		for _, m := range documented.FindAllStringSubmatch(source, -1) {
			if f, ok := parseSignature(m[2]); ok {
				f.name, f.counts = m[1], module != "Math"
				if module != "Prelude" {
					f.name = module + "." + f.name
				}
				all[module] = append(all[module], f)
			}
		}
	}
	all["Map"] = nil
	for _, through := range throughMap {
		f, _ := parseSignature(through.signature)
		f.name = through.function
		all["Map"] = append(all["Map"], f)
	}
	return all
})

// throughMap uses Map, whose type is not one of those.
var throughMap = []struct{ signature, function string }{
	{"Ord K => List (K * V) -> List V", `(\pairs -> Map.values (Map.fromList pairs))`},
	{"Ord K => K -> V -> List (K * V) -> V", `(\key other pairs -> Maybe.withDefault other (Map.get key (Map.fromList pairs)))`},
}

var (
	documented = regexp.MustCompile(`(?m)^--.*\n(?:extern )?([a-z]\w*) : (.*?)(?: = ".*")?$`)
	typeToken  = regexp.MustCompile(`\w+|->|=>|\S`)
)

func prelude() []function { return modules()["Prelude"] }

func (g *generator) library() []function {
	names := []string{"List", "List", "Signal", "Signal", "Signal", "String", "Char", "Maybe", "Math", "Map"}
	if g.timers {
		names = append(names, "Time", "Time", "Time")
	}
	return modules()[pick(g, names...)]
}

// A typeParser reads a signature from its tokens.
type typeParser struct {
	tokens  []string
	vars    []*typ
	unknown bool // it met something that the generator cannot make
}

func parseSignature(signature string) (function, bool) {
	context, signature, ok := strings.Cut(signature, "=>")
	if !ok {
		context, signature = "", context
	}
	p := typeParser{tokens: typeToken.FindAllString(signature, -1), unknown: strings.Contains(context, "Append")}
	f := function{result: p.arrow()}
	for f.result.name == "->" {
		f.params, f.result = append(f.params, f.result.args[0]), f.result.args[1]
	}
	for _, v := range p.vars {
		switch {
		case strings.Contains(context, "Num "+v.name):
			v.class = number
		case strings.Contains(context, "Eq "+v.name), strings.Contains(context, "Ord "+v.name):
			v.class = plainData
		}
	}
	f.typeVars = p.vars
	return f, !p.unknown && len(p.tokens) == 0
}

func (p *typeParser) accept(token string) bool {
	if len(p.tokens) == 0 || p.tokens[0] != token {
		return false
	}
	p.tokens = p.tokens[1:]
	return true
}

func (p *typeParser) arrow() *typ {
	items := []*typ{p.applied()}
	for p.accept("*") {
		items = append(items, p.applied())
	}
	t := items[0]
	if len(items) > 1 {
		t = tuple(items...)
	}
	if p.accept("->") {
		return arrow(t, p.arrow())
	}
	return t
}

func (p *typeParser) applied() *typ {
	for _, wrap := range []func(*typ) *typ{sig, later, delay} {
		if p.accept(wrap(tUnit).name) {
			return wrap(p.applied())
		}
	}
	for _, d := range []*data{dBool, dList, dMaybe, dSelect} {
		if p.accept(d.name) {
			t := d.of()
			for range d.params {
				t.args = append(t.args, p.applied())
			}
			return t
		}
	}
	for _, t := range slices.Concat([]*typ{tUnit, tInt, tNat, tFloat, tChar, tString}, p.vars) {
		if p.accept(t.name) {
			return t
		}
	}
	switch {
	case p.accept("("):
		t := p.arrow()
		p.unknown = !p.accept(")") || p.unknown
		return t
	case len(p.tokens) > 0 && len(p.tokens[0]) == 1 && "A" <= p.tokens[0] && p.tokens[0] <= "Z":
		p.vars = append(p.vars, &typ{name: p.tokens[0], class: anything})
		return p.applied()
	}
	p.unknown = true
	return tUnit
}
