package core

import (
	"fmt"
	"strconv"
	"strings"
)

var opNames = [...]string{
	OpAdd: "add", OpSub: "sub", OpMul: "mul", OpDiv: "div", OpRem: "rem", OpNeg: "neg", OpConcat: "concat",
	OpEq: "eq", OpNe: "ne", OpLt: "lt", OpLe: "le", OpGt: "gt", OpGe: "ge", OpShow: "show",
	OpConstruct: "make", OpField: "field", OpTag: "tag", OpUnset: "unset", OpList: "list",
	OpSlide: "slide", OpFind: "find", OpSeek: "seek", OpInsert: "insert", OpRemove: "remove", OpShare: "share", OpReuse: "reuse",
	OpGlobal: "global", OpCall: "call", OpExtern: "extern",
	OpClosure: "closure", OpApply: "apply", OpSwitch: "switch", OpTry: "try", OpFail: "fail",
	OpChan: "chan", OpAfter: "after", OpEvery: "every", OpNow: "now", OpHead: "head", OpNote: "note", OpRecall: "recall",
	OpBefore: "before", OpGather: "gather", OpNoTimer: "noTimer",
	OpNever: "never", OpWait: "wait", OpWatch: "watch", OpTail: "tail", OpSelect: "select", OpThen: "then", OpCons: "cons",
	OpLater: "later", OpSignal: "signal", OpSkip: "skip", OpTicked: "ticked", OpEither: "either", OpAdvance: "advance",
}

func (op Op) String() string { return opNames[op] }

type printer struct {
	strings.Builder
	funcs  map[*Func]string
	shapes map[*Shape]string
	vars   map[*Var]string
}

// String prints the whole program.
func (p *Program) String() string {
	w := &printer{funcs: map[*Func]string{nil: "none"}, shapes: map[*Shape]string{}}
	for i, f := range p.Funcs {
		w.funcs[f] = fmt.Sprintf("%s#%d", f.Name, i)
	}
	for _, g := range p.Inputs {
		fmt.Fprintf(w, "input %s : %s\n", g.Name, g.Type)
	}
	for _, g := range p.Globals {
		fmt.Fprintf(w, "global %s : %s = %s\n", g.Name, g.Type, w.funcs[g.Init])
	}
	for i, s := range p.Shapes {
		w.shapes[s] = fmt.Sprintf("shape#%d", i)
		fmt.Fprintf(w, "%s : %s = %s on", w.shapes[s], s.Type, w.funcs[s.Advance])
		for _, leaf := range s.Leaves {
			fmt.Fprintf(w, " %s(%d)", leaf.Op, leaf.Field)
		}
		if s.Split != nil {
			fmt.Fprintf(w, ", split by %s", w.funcs[s.Split])
		}
		w.WriteString("\n")
	}
	for _, f := range p.Funcs {
		w.vars = map[*Var]string{}
		fmt.Fprintf(w, "\nfunc %s", w.funcs[f])
		for _, param := range f.Params {
			fmt.Fprintf(w, " (%s : %s)", w.name(param), param.Type)
		}
		fmt.Fprintf(w, " : %s\n", f.Result)
		w.block(f.Body, "  ")
	}
	return w.String()
}

func (w *printer) block(block *Block, indent string) {
	for _, b := range block.Binds {
		w.WriteString(indent)
		if b != block.Last() && b.Op != OpShare {
			w.WriteString(w.name(b.Var) + " = ")
		}
		w.WriteString(b.Op.String() + w.detail(b))
		for _, arg := range b.Args {
			w.WriteString(" " + w.name(arg))
		}
		w.WriteString("\n")
		for _, c := range b.Cases {
			label := "_"
			if c.Ctor != nil {
				label = c.Ctor.Name
			} else if c.Lit != nil {
				label = w.name(c.Lit)
			}
			w.WriteString(indent + "  " + label + " ->\n")
			w.block(c.Body, indent+"    ")
		}
	}
	if block.Last() == nil {
		w.WriteString(indent + w.name(block.Result) + "\n")
	}
}

func (w *printer) detail(b *Bind) string {
	switch {
	case b.Func != nil:
		return " " + w.funcs[b.Func]
	case b.Shape != nil:
		return " " + w.shapes[b.Shape]
	case b.Global != nil:
		return " " + b.Global.Name
	case b.Extern != nil:
		return " " + b.Extern.Decl.Name
	case b.Op == OpTicked:
		return " " + b.Leaf.String()
	case b.Op == OpReuse:
		return fmt.Sprintf(" %s%v", b.Ctor.Name, b.Changed)
	case b.Op == OpField:
		return fmt.Sprintf(" %s.%d", b.Ctor.Name, b.Index)
	case b.Ctor != nil && b.Ctor.Name != "":
		return " " + b.Ctor.Name
	}
	return ""
}

func (w *printer) name(v *Var) string {
	if v.Lit == nil {
		if w.vars[v] == "" {
			w.vars[v] = fmt.Sprintf("%s.%d", v.Name, len(w.vars))
		}
		return w.vars[v]
	}
	switch v.Type.Kind {
	case Unit:
		return "()"
	case Bool:
		return v.Type.Ctors[v.Lit.Int].Name
	case Float:
		return strconv.FormatFloat(v.Lit.Float, 'g', -1, 64)
	case Char:
		return strconv.QuoteRune(rune(v.Lit.Int))
	case String:
		return strconv.Quote(v.Lit.Text)
	}
	return strconv.FormatInt(v.Lit.Int, 10)
}
