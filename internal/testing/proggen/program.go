package proggen

import (
	"fmt"
	"strings"
)

// The names of a program's files. The second is there only if the program imports it.
const (
	MainFile   = "main.rizzo"
	moduleFile = moduleName + ".rizzo"
	moduleName = "Lib"
)

// A Program is generated source, kept as a tree so that it can be shrunk.
type Program struct {
	decls []decl
	shown []*node // the components of main
	// edits replaces nodes. A declaration or a component of main that maps to nil is left out.
	edits map[*node]*node
}

type decl struct {
	names    []string // what it declares
	inModule bool
	text     *node
}

// A node is source text with holes. An expression is always an atom, bracketed if need be, so it fits anywhere.
type node struct {
	typ    *typ // nil unless it is an expression
	pieces []string
	kids   []*node // one between each two pieces
}

// text builds a node from a format in which each % stands for one of args: a *node, or anything to print.
func text(t *typ, format string, args ...any) *node {
	around := strings.Split(format, "%")
	n := &node{typ: t, pieces: []string{around[0]}}
	for i, arg := range args {
		if kid, ok := arg.(*node); ok {
			n.kids, n.pieces = append(n.kids, kid), append(n.pieces, "")
		} else {
			n.pieces[len(n.pieces)-1] += fmt.Sprint(arg)
		}
		n.pieces[len(n.pieces)-1] += around[i+1]
	}
	return n
}

func word(t *typ, s string) *node { return text(t, "%", s) }

func join(nodes []*node, separator string) *node {
	n := &node{pieces: make([]string, len(nodes)+1), kids: nodes}
	for i := 1; i < len(nodes); i++ {
		n.pieces[i] = separator
	}
	return n
}

func apply(t *typ, f any, args ...*node) *node {
	if len(args) == 0 {
		return text(t, "%", f)
	}
	return text(t, "(% %)", f, join(args, " "))
}

// resolve gives what stands in n's place.
func (p *Program) resolve(n *node) *node {
	for {
		next, ok := p.edits[n]
		if !ok {
			return n
		}
		n = next
	}
}

func (p *Program) write(b *strings.Builder, n *node) {
	if n = p.resolve(n); n == nil {
		return
	}
	for i, kid := range n.kids {
		b.WriteString(n.pieces[i])
		p.write(b, kid)
	}
	b.WriteString(n.pieces[len(n.kids)])
}

func (p *Program) render(n *node) string {
	var b strings.Builder
	p.write(&b, n)
	return b.String()
}

// Files gives the source text of each file, by name.
func (p *Program) Files() map[string]string {
	var main, module, shown []string
	for _, d := range p.decls {
		switch s := p.render(d.text); {
		case s == "":
		case d.inModule:
			module = append(module, s)
		default:
			main = append(main, s)
		}
	}
	for _, n := range p.shown {
		if s := p.render(n); s != "" {
			shown = append(shown, s)
		}
	}
	files := map[string]string{}
	if len(module) > 0 {
		files[moduleFile] = strings.Join(module, "\n\n") + "\n"
		main = append([]string{"import " + moduleName + " (..)"}, main...)
	}
	files[MainFile] = strings.Join(append(main, "main = ("+strings.Join(shown, ", ")+")\n"), "\n\n")
	return files
}

// String gives all of the files in txtar form.
func (p *Program) String() string {
	files := p.Files()
	s := "-- " + MainFile + " --\n" + files[MainFile]
	if module, ok := files[moduleFile]; ok {
		s += "-- " + moduleFile + " --\n" + module
	}
	return s
}
