package state

import (
	"encoding/binary"
	"math"
	"unicode/utf8"
)

// A graph is an instance whose every node has been checked against the catalogue that it was written with. It takes a
// bounded multiple of the instance's size, since each node and each word stands for at least one byte.
type graph struct {
	*Catalogue
	data         []byte
	now, numbers int64
	nodes        []node
	words        []uint64 // for each written field, a scalar or the index of a node; for text, its start and end in data
}

type node struct{ form, first uint32 }

func (c *Catalogue) parse(instance []byte) (*graph, error) {
	if len(instance) <= clockSize || uint64(len(instance)) > math.MaxUint32 {
		return nil, damaged("an instance cannot have %d bytes", len(instance))
	}
	g := &graph{Catalogue: c, data: instance, now: int64(binary.LittleEndian.Uint64(instance))}
	g.nodes, g.words = make([]node, 0, len(instance)/3), make([]uint64, 0, len(instance)/2)
	p := parser{graph: g, at: clockSize}
	if g.numbers = int64(p.below(math.MaxInt64)); g.now < 0 || p.failed {
		return nil, damaged("an instance starts wrongly")
	}
	for p.at < len(instance) {
		if start := p.at; !p.node() {
			return nil, damaged("an instance has no valid node at byte %d", start)
		}
	}
	return g, nil
}

type parser struct {
	*graph
	at       int
	failed   bool
	numbered map[uint64]bool
}

// below reads an unsigned number that must be less than limit.
func (p *parser) below(limit uint64) uint64 {
	n, size := binary.Uvarint(p.data[p.at:])
	if size <= 0 || n >= limit {
		p.failed = true
		return 0
	}
	p.at += size
	return n
}

func (p *parser) node() bool {
	n := node{uint32(p.below(uint64(len(p.forms)))), uint32(len(p.words))}
	f := &p.forms[n.form]
	if f.role == makesText {
		size := int(p.below(uint64(len(p.data))))
		p.failed = p.failed || size > len(p.data)-p.at || !utf8.Valid(p.data[p.at:p.at+size])
		p.words, p.at = append(p.words, uint64(p.at), uint64(p.at+size)), p.at+size
	}
	for i := 0; i < len(f.written) && !p.failed; i++ {
		p.words = append(p.words, p.field(f.written[i]))
	}
	p.nodes = append(p.nodes, n)
	return !p.failed && (f.role != makesSource || p.validSource(f, p.words[n.first:]))
}

func (p *parser) field(t int) (word uint64) {
	switch p.types[t].layout {
	case asInt:
		n, size := binary.Varint(p.data[p.at:])
		word, p.at, p.failed = uint64(n), p.at+max(size, 0), size <= 0
	case asFloat:
		if p.failed = len(p.data)-p.at < 8; !p.failed {
			word, p.at = binary.LittleEndian.Uint64(p.data[p.at:]), p.at+8
		}
	case asNat:
		word = p.below(math.MaxInt64 + 1)
	case asChar:
		word = p.below(utf8.MaxRune + 1)
		p.failed = p.failed || !utf8.ValidRune(rune(word))
	default:
		if word = p.below(uint64(len(p.nodes))); !p.failed {
			f := p.formOf(word)
			p.failed = f.Type != t || f.role == defines
		}
	}
	return word
}

func (p *parser) validSource(f *form, fields []uint64) bool {
	switch {
	case f.Kind == "timer":
		return p.now+int64(fields[0]) >= 0 // which an overflow is not
	case f.Kind != "channel" || fields[0] == 0:
		return true
	case fields[0] > uint64(p.numbers) || p.numbered[fields[0]]:
		return false
	case p.numbered == nil:
		p.numbered = map[uint64]bool{}
	}
	p.numbered[fields[0]] = true
	return true
}

func (g *graph) formOf(node uint64) *form { return &g.forms[g.nodes[node].form] }

// fields gives the words of a node's written fields.
func (g *graph) fields(node uint64) []uint64 {
	return g.words[g.nodes[node].first:][:len(g.formOf(node).written)]
}

// eachPart visits the fields of a node that are nodes.
func (g *graph) eachPart(node uint64, visit func(part uint64)) {
	for k, word := range g.fields(node) {
		if g.types[g.formOf(node).written[k]].layout == asNode {
			visit(word)
		}
	}
}

func (g *graph) text(node uint64) []byte {
	span := g.words[g.nodes[node].first:]
	return g.data[span[0]:span[1]]
}
