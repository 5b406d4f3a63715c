package emit

import (
	"go/token"
	"go/types"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"rizzo2go/internal/ir/core"
)

// A Namespace hands out distinct Go identifiers. For each name in use, it holds the last suffix tried.
type Namespace map[string]int

// Fresh gives name, or name with a number if that is taken.
func (ns Namespace) Fresh(name string) string {
	result := name
	for ns[result] != 0 {
		ns[name]++
		result = name + strconv.Itoa(ns[name])
	}
	ns[result] = 1
	return result
}

// identifier keeps what Go allows of a Rizzo name. Subscripts become digits, and primes go.
func identifier(name string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r >= '₀' && r <= '₉':
			return '0' + r - '₀'
		case r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r):
			return r
		}
		return -1
	}, name)
}

// Title gives a Rizzo name as the later part of a Go name.
func Title(name string) string {
	name = strings.TrimLeft(identifier(name), "_")
	if name == "" {
		return ""
	}
	first, size := utf8.DecodeRuneInString(name)
	return string(unicode.ToUpper(first)) + name[size:]
}

// reservedLocals are the names that the program's functions use for their own purposes.
var reservedLocals = map[string]bool{
	"m": true, "d": true, "dst": true, "self": true, "rt": true, "prim": true, "math": true, "_": true,
}

// local gives a name for a variable or a field that hides nothing which generated code needs.
func (ns Namespace) local(name, otherwise string) string {
	name = identifier(name)
	if first, _ := utf8.DecodeRuneInString(name); strings.Trim(name, "_") == "" || unicode.IsDigit(first) {
		name = otherwise
	}
	if strings.HasPrefix(name, "rz") || unicode.IsUpper([]rune(name)[0]) {
		name = "_" + name
	}
	for {
		picked := ns.Fresh(name)
		if !reservedLocals[picked] && !token.IsKeyword(picked) && types.Universe.Lookup(picked) == nil {
			return picked
		}
	}
}

// maxTypeName is the length past which a type's name leaves out its arguments.
const maxTypeName = 40

var kindTitles = [...]string{
	core.Unit: "Unit", core.Int: "Int", core.Nat: "Nat", core.Float: "Float", core.Char: "Char", core.String: "String",
	core.Tuple: "Tuple", core.Function: "Func", core.Delay: "Delay", core.Later: "Later", core.Sig: "Sig", core.Chan: "Chan",
}

// typeName spells a type as part of an identifier, such as ListInt. Two types may have the same one.
func (g *Generator) typeName(t *core.Type) string {
	var name strings.Builder
	var write func(t *core.Type)
	write = func(t *core.Type) {
		switch t.Decl {
		case nil:
			name.WriteString(kindTitles[t.Kind])
		case g.Prog.Source.Builtins.Sum:
			name.WriteString("Sum")
		default:
			name.WriteString(Title(t.Decl.Name))
		}
		for _, arg := range t.Args {
			if name.Len() < maxTypeName {
				write(arg)
			}
		}
	}
	write(t)
	return name.String()
}

// inComment replaces what would end a line comment, or what Go refuses in one.
func inComment(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) || r == utf8.RuneError {
			return '_'
		}
		return r
	}, text)
}
