package freeze

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"math"

	"rizzo2go/internal/graph"
	"rizzo2go/internal/ir/typed"
)

// digest gives 128 bits of the SHA-256 of what write writes, in hexadecimal.
func digest(write func(io.Writer)) string {
	h := sha256.New()
	write(h)
	return hex.EncodeToString(h.Sum(nil)[:16])
}

func say(w io.Writer, words ...any) { _, _ = fmt.Fprintln(w, words...) } // a hash never fails

func digestOf(words ...any) string { return digest(func(w io.Writer) { say(w, words...) }) }

// The words for kinds and operations are fixed here, since their numbers are not part of the format.
var (
	kindWords = map[typed.Kind]string{
		typed.KindUnit: "unit", typed.KindInt: "int", typed.KindNat: "nat", typed.KindFloat: "float", typed.KindChar: "char",
		typed.KindString: "string", typed.KindTuple: "tuple", typed.KindFunc: "function", typed.KindSig: "sig",
		typed.KindChan: "chan", typed.KindLater: "later", typed.KindDelay: "delay", typed.KindData: "data", typed.KindVar: "variable",
	}
	opWords = map[typed.Op]string{
		typed.OpAdd: "+", typed.OpSub: "-", typed.OpMul: "*", typed.OpDiv: "/", typed.OpRem: "%", typed.OpNeg: "negate",
		typed.OpAppend: "++", typed.OpEq: "==", typed.OpNe: "!=", typed.OpLt: "<", typed.OpLe: "<=", typed.OpGt: ">", typed.OpGe: ">=",
		typed.OpCons: "::", typed.OpHead: "head", typed.OpTail: "tail", typed.OpChan: "chan", typed.OpNever: "never",
		typed.OpWait: "wait", typed.OpWatch: "watch", typed.OpSelect: "select", typed.OpApplyLater: "<|>",
		typed.OpForce: "force", typed.OpUnused: "unused",
	}
)

// A hasher names types and top-level definitions.
type hasher struct {
	stored  map[*typed.Def]bool
	typeIDs map[*typed.Type]string
	dataIDs map[*typed.Data]string
	taken   map[string]bool
	defIDs  map[*typed.Def]string
}

func newHasher(stored map[*typed.Def]bool) *hasher {
	return &hasher{
		stored: stored, typeIDs: map[*typed.Type]string{}, dataIDs: map[*typed.Data]string{},
		taken: map[string]bool{}, defIDs: map[*typed.Def]string{},
	}
}

func (h *hasher) typeID(t *typed.Type) string {
	if h.typeIDs[t] == "" {
		words := []any{kindWords[t.Kind]}
		if t.Data != nil {
			words = append(words, h.dataID(t.Data))
		}
		for _, arg := range t.Args {
			words = append(words, h.typeID(arg))
		}
		h.typeIDs[t] = digestOf(words...)
	}
	return h.typeIDs[t]
}

// dataID covers the names and the fields of a declaration and of all that it mentions, but not its module. Declarations
// that are equal in all that are told apart by the order in which they are met.
func (h *hasher) dataID(d *typed.Data) string {
	if h.dataIDs[d] == "" {
		id := digest(func(w io.Writer) { writeDeclarations(w, d) })
		for h.taken[id] {
			id = digestOf(id)
		}
		h.dataIDs[d], h.taken[id] = id, true
	}
	return h.dataIDs[d]
}

// A numbering numbers things in the order in which they are met.
type numbering[T comparable] struct {
	index map[T]int
	met   []T
}

func (n *numbering[T]) of(x T) int {
	if _, ok := n.index[x]; !ok {
		if n.index == nil {
			n.index = map[T]int{}
		}
		n.index[x], n.met = len(n.met), append(n.met, x)
	}
	return n.index[x]
}

func writeDeclarations(w io.Writer, first *typed.Data) {
	var datas numbering[*typed.Data]
	var params numbering[*typed.TypeVar]
	seen := map[*typed.Type]string{}
	var describe func(t *typed.Type) string
	describe = func(t *typed.Type) string {
		if seen[t] == "" {
			words := []any{kindWords[t.Kind]}
			if t.Data != nil {
				words = append(words, datas.of(t.Data))
			} else if t.Var != nil {
				words = append(words, params.of(t.Var))
			}
			for _, arg := range t.Args {
				words = append(words, describe(arg))
			}
			seen[t] = digestOf(words...)
		}
		return seen[t]
	}
	datas.of(first)
	for i := 0; i < len(datas.met); i++ {
		d := datas.met[i]
		say(w, "data", d.Name)
		for _, param := range d.Params {
			say(w, params.of(param))
		}
		for _, c := range d.Ctors {
			say(w, "constructor", c.Name)
			for _, field := range c.Fields {
				say(w, field.Name, describe(field.Type))
			}
		}
	}
}

// hashDefs names each definition after all that it reaches.
func (h *hasher) hashDefs(defs []*typed.Def, mentions map[*typed.Def][]*typed.Def) {
	for _, group := range graph.ComponentsFrom(defs, func(d *typed.Def) []*typed.Def { return mentions[d] }) {
		inGroup := map[*typed.Def]bool{}
		for _, def := range group {
			inGroup[def] = true
		}
		for _, def := range group {
			h.defIDs[def] = digest(func(w io.Writer) { (&codeWriter{hasher: h, w: w, inGroup: inGroup}).write(def) })
		}
	}
}

func qualified(def *typed.Def) string {
	if def.Module == "" {
		return def.Name
	}
	return def.Module + "." + def.Name
}

// A codeWriter writes one definition for its hash, and after it those of its recursive group that it reaches.
type codeWriter struct {
	*hasher
	w       io.Writer
	inGroup map[*typed.Def]bool
	members numbering[*typed.Def]
	locals  numbering[*typed.Def]
}

func (c *codeWriter) write(def *typed.Def) {
	if c.stored[def] { // two signals with the same code are still two signals
		say(c.w, "value", qualified(def))
	}
	c.members.of(def)
	for i := 0; i < len(c.members.met); i++ {
		c.locals = numbering[*typed.Def]{}
		typed.Walk(c.members.met[i].Body, c.expr)
	}
}

// expr writes one node, with enough about its parts that the order of a walk gives the tree.
func (c *codeWriter) expr(e typed.Expr) {
	say(c.w, c.typeID(e.At().Type))
	switch e := e.(type) {
	case *typed.Literal:
		c.constant(e.Type, e.Value)
	case *typed.Var:
		c.mention(e.Def)
	case *typed.Lambda:
		c.clauses("lambda", e.Clauses)
	case *typed.Apply:
		say(c.w, "apply", len(e.Args))
	case *typed.Let:
		say(c.w, "let", len(e.Defs))
		for _, def := range e.Defs {
			say(c.w, c.locals.of(def))
		}
	case *typed.Case:
		c.clauses("case", e.Clauses)
	case *typed.Rec:
		c.clauses("rec", e.Clauses)
	case *typed.Unmatched:
		say(c.w, "unmatched")
	case *typed.Delay:
		say(c.w, "delay")
	case *typed.Construct:
		say(c.w, "construct", e.Ctor.Index)
	case *typed.Tuple:
		say(c.w, "tuple")
	case *typed.List:
		say(c.w, "list", len(e.Items))
	case *typed.Prim:
		say(c.w, opWords[e.Op])
	default:
		panic(fmt.Sprintf("freeze: no hash for %T", e))
	}
}

func (c *codeWriter) mention(def *typed.Def) {
	switch _, isLocal := c.locals.index[def]; {
	case isLocal:
		say(c.w, "local", c.locals.of(def))
	case c.inGroup[def]:
		say(c.w, "member", c.members.of(def))
	case def.Extern != nil:
		say(c.w, "extern", def.Extern.Path, def.Extern.Name)
	case def.Body == nil:
		say(c.w, "input", def.Name)
	default:
		say(c.w, "definition", c.defIDs[def])
	}
}

func (c *codeWriter) constant(t *typed.Type, v typed.Constant) {
	switch t.Kind {
	case typed.KindFloat:
		say(c.w, "literal", math.Float64bits(v.Float))
	case typed.KindString:
		say(c.w, "literal", len(v.Text), v.Text)
	default:
		say(c.w, "literal", v.Int)
	}
}

func (c *codeWriter) clauses(word string, clauses []typed.Clause) {
	say(c.w, word, len(clauses), len(clauses[0].Patterns))
	for _, clause := range clauses {
		say(c.w, clause.Guarded)
		c.patterns(clause.Patterns...)
	}
}

func (c *codeWriter) patterns(patterns ...typed.Pattern) {
	for _, p := range patterns {
		switch p := p.(type) {
		case *typed.PatAny:
			if p.Def == nil {
				say(c.w, "_")
			} else {
				say(c.w, "bind", c.locals.of(p.Def))
			}
		case *typed.PatLiteral:
			c.constant(p.Type, p.Value)
		case *typed.PatSuc:
			say(c.w, "suc")
			c.patterns(p.Pred)
		case *typed.PatTuple:
			say(c.w, "tuple")
			c.patterns(p.Items...)
		case *typed.PatCtor:
			say(c.w, "constructor", p.Ctor.Index)
			c.patterns(p.Args...)
		case *typed.PatSignal:
			say(c.w, "::")
			c.patterns(p.Head, p.Tail)
		}
	}
}
