package core

import (
	"rizzo2go/internal/diag"
	"rizzo2go/internal/ir/typed"
)

// A Program is all that its entry point can reach.
type Program struct {
	Source  *typed.Program
	Types   *Types
	Inputs  []*Global // every declared input, in order, whether it is used or not
	Globals []*Global // top-level values in order of evaluation
	Main    *Global   // nil if the program has only outputs
	Outputs []*Output // in order of declaration
	// Collections has each Map and Set that an input, a root or an extern can hold.
	Collections []*Collection
	Funcs       []*Func
	Shapes      []*Shape
	Externs     []*Extern
	// Timed is set if the program can make a timer or read the time.
	Timed bool
	// Partial is set if the program holds a partial function or a user's extern, so that a call may not return.
	Partial bool
	// MayHang is set if it holds a partial function.
	MayHang bool
	// InPlace and Recycle tell codegen to overwrite tails, and to pool dead signals and tails.
	InPlace, Recycle bool
	// Stored is set if the source is frozen. Each closure, Later and signal that a pass makes must then have a Term.
	Stored *Stored
	// Ownership is set by the last pass.
	Ownership Ownership
}

// Roots gives the values that a host reads, which live as long as the instance.
func (p *Program) Roots() (roots []*Global) {
	if p.Main != nil {
		roots = append(roots, p.Main)
	}
	for _, o := range p.Outputs {
		roots = append(roots, o.Signal)
	}
	return roots
}

// An Output is a declared output, in one form for every host.
type Output struct {
	Name    string
	Decl    *typed.Output
	Each    bool
	Initial bool  // it has a value at the start
	Item    *Type // of one event
	// Signal is a Sig (Maybe A), where A is Item, or a list of them if Each. It is nothing only until a Later has arrived.
	// The program never mentions it, so its hook is free for the host.
	Signal *Global
}

// A Global is an input, or a top-level value that is evaluated once for each instance.
type Global struct {
	Name string
	Decl *typed.Def
	Type *Type
	Init *Func // without parameters; nil for an input
	// Shared is set for plain data that is the same in every instance, so that only the first need evaluate it.
	Shared bool
}

// An Extern is a Go function: a user's, or one of rt/prim if Decl.Extern.Path is typed.BuiltinPath.
type Extern struct {
	Decl   *typed.Def
	Params []*Type
	Result *Type
}

// A Func is a closed function.
type Func struct {
	Name   string // from the source; not unique
	Doc    string
	Span   diag.Span
	Params []*Var
	Result *Type
	Body   *Block
	// Reaches lists, for code that can be saved, the top-level values that its source mentions. It keeps those alive even
	// if a pass has found that it needs none, since another build may restore it.
	Reaches []*Global
	// Version is set, in a program that can be saved, if a pass has made the function from another.
	Version *Version
}

// A Shape is the part of a Later that is known at compile time. The rest is its fields, which are the parameters of
// Advance. Shapes are interned, so a tail that yields its own Shape again can be overwritten in place.
type Shape struct {
	Type   *Type  // a Later
	Leaves []Leaf // the clock
	// Advance computes the value, given that a leaf has ticked. It is nil if there are no leaves, and then there are no
	// fields.
	Advance *Func
	// Split is set if signals are fused into the shape, which is then only ever a tail. It takes the same fields, makes
	// those signals, and ends in an OpSkip to a tail without any.
	Split *Func
	// Term and Members are set in a program that can be saved. A member mentions only earlier ones.
	Term    *Term
	Members []*Term
}

// Fields gives the variables that a Later of this shape holds.
func (s *Shape) Fields() []*Var {
	if s.Advance == nil {
		return nil
	}
	return s.Advance.Params
}

// A Leaf is one member of a clock: OpWait, OpWatch or OpTail of a field, or OpLater for a field that is itself a Later.
type Leaf struct {
	Op    Op
	Field int
}

// A Var is identified by its address, and is bound once in any function that uses it. A Var whose Lit is set is a
// literal instead.
type Var struct {
	Name string // from the source, or ""
	Type *Type
	Lit  *typed.Constant // for Bool, Int is the constructor's index
	// Ignored is set on a parameter that its function never mentions. A closure that is given it does not hold it.
	Ignored bool
}

// A Block runs its bindings in order and yields Result.
type Block struct {
	Binds  []*Bind
	Result *Var
}

// A Bind applies an operation to Args and names the result. Op says which other fields it uses.
type Bind struct {
	Var  *Var
	Op   Op
	Args []*Var
	Span diag.Span

	Func   *Func
	Ctor   *Ctor
	Index  int
	Leaf   Op
	Global *Global
	Extern *Extern
	Shape  *Shape
	Cases  []Case

	Changed []int
	// Pinned is set if it reads a node that a later binding may overwrite, so that it cannot be put off.
	Pinned bool
}

// Code gives the function that b calls or holds for later, if there is one.
func (b *Bind) Code() *Func {
	if b.Shape != nil {
		return b.Shape.Advance
	}
	return b.Func
}

// Split gives the Split of the tail that b makes, if it has one. That is the only other function that b can hold.
func (b *Bind) Split() *Func {
	if b.Shape != nil {
		return b.Shape.Split
	}
	return nil
}

// A Case is one arm of a Switch or Try. In a Switch, the last arm is taken if no other is, whatever it names.
type Case struct {
	Ctor *Ctor // for data
	Lit  *Var  // for scalars
	Body *Block
}

// Op is the operation of a Bind.
type Op uint8

// The operations. The arithmetic ones take their meaning from the type of their operands.
const (
	OpAdd Op = iota
	OpSub
	OpMul
	OpDiv
	OpRem
	OpNeg
	OpConcat // of strings
	OpEq     // the comparisons take scalars other than Bool and the unit
	OpNe
	OpLt
	OpLe
	OpGt
	OpGe
	OpEither // whether either Bool is true
	OpShow

	OpConstruct // Ctor applied to Args
	OpField     // field Index of Args[0], which is known to be a Ctor
	OpTag       // the index of a value's constructor, as an Int
	OpList      // the list of Args
	OpUnset     // a stand-in for a field that is never read, in a value that is never stored
	// OpSlide takes an item and a queue, which is a Nat and a list. It adds the item at the end of the list, and takes one from
	// the Nat, or the first item from the list if the Nat is 0.
	OpSlide
	// The next three take a key first, and last a Map.
	OpFind   // the value of the key, as a Maybe
	OpInsert // the Map with Args[1] as the value of the key
	OpRemove // the Map without the key
	// Only package reuse writes the next three.
	OpSeek  // the node of a key in a Map, which one of those three may take as a further operand, to spare it the search
	OpShare // a statement: no node of Args[0] may be overwritten from now on
	OpReuse // Args[0], a Ctor, with the other Args in the fields that Changed lists; it overwrites that node if it is owned

	OpGlobal  // the value of Global
	OpCall    // Func applied to all of its parameters
	OpExtern  // the same for Extern
	OpClosure // Func with its leading parameters supplied; a Delay if that is all of them
	OpApply   // the closure Args[0] applied to the other Args; with none, a Delay is forced

	OpSwitch // the Case that matches Args[0]
	OpTry    // Cases[0], or Cases[1] if that fails
	OpFail   // fails the innermost Try whose Cases[0] it is in; always the last Bind of its Block

	// From here on, an operation needs the machine of an instance.
	OpChan
	OpAfter // a timer, as a Chan Nat that receives the time
	OpEvery
	OpNoTimer // one that never ticks
	OpNow
	OpHead
	// OpNote makes Args[1] the value of the channel Args[0] when the step ends, and gives that channel. A loop keeps the
	// result for its next note, so a note is used for as long as its loop is. No pass may take the result to be Args[0].
	OpNote
	OpRecall // the last value that an earlier step noted in Args[0]
	OpBefore // State.before of the name Args[0]
	// OpGather stores a keyed collection. Args are whether a member sees its first event, the functions that start a member,
	// say whether it stays and what it tells, and the signal of events. Package interp has the rules.
	OpGather

	// The signal primitives, as lower writes them.
	OpNever
	OpWait
	OpWatch
	OpTail
	OpSelect
	OpThen // when the last of Args arrives, Func applied to the others and its value
	OpCons

	// What optimize replaces those with, and all that codegen sees.
	OpLater   // the Later that Shape describes, with Args as its fields
	OpSignal  // Args[0] :: the Later that Shape describes, with the other Args as its fields
	OpSkip    // ends the Advance of a tail without an update: the signal only takes the tail that Shape and Args describe
	OpTicked  // whether Args[0] has ticked in this step, as the kind of leaf in Leaf
	OpAdvance // the value of the channel or Later Args[0], which has ticked
)

// Walk calls visit for each Bind of the block, before those in its Cases.
func (b *Block) Walk(visit func(*Bind)) {
	for _, bind := range b.Binds {
		visit(bind)
		for _, c := range bind.Cases {
			c.Body.Walk(visit)
		}
	}
}

// Last gives the block's final Bind if that is what the block yields, or else nil.
func (b *Block) Last() *Bind {
	if n := len(b.Binds); n > 0 && b.Binds[n-1].Var == b.Result {
		return b.Binds[n-1]
	}
	return nil
}
