package doc

import "slices"

// builtIn describes the names that belong to the language, since a newcomer cannot tell them from the prelude's.
var builtIn = []Entry{
	language("Sig", "Sig A", "A signal: a current value, and a tail that says how it goes on. `x :: xs` makes one."),
	language("Later", "Later A", "A value that arrives when its clock ticks. `f |> later` applies a function to it then."),
	language("Delay", "Delay A", "A value that is available at any later step."),
	language("Chan", "Chan A", "A source of events from outside, declared with `input` or made with `chan`."),
	language("head", "head : Sig A -> A", "The value that a signal has at the moment when this is evaluated."),
	language("tail", "tail : Sig A -> Later (Sig A)", "The updates of a signal, without its current value."),
	language("wait", "wait : Chan A -> Later A", "Arrives with each value that is sent on a channel."),
	language("watch", "watch : Sig (Maybe A) -> Later A", "Arrives whenever a signal updates to `just`."),
	language("select", "select : Later A -> Later B -> Later (Select A B)", "Arrives when either argument does."),
	language("never", "never : Later A", "Does not arrive."),
	language("delay", "delay : A -> Delay A", "Puts off the evaluation of its argument until a later step."),
	language("chan", "chan : Chan A", "Makes a new channel each time it is evaluated."),
	language("::", "(::) : A -> Later (Sig A) -> Sig A", "Makes a signal from its current value and its updates."),
	language("|>", "(|>) : (A -> B) -> Later A -> Later B", "`f |> x` evaluates `f` when `x` arrives, and applies it.", "▷"),
	language("@", "(@) : B -> Later A -> Later B", "`v @ x` evaluates `v` now, and gives it when `x` arrives."),
	language("<*>", "(<*>) : Delay (A -> B) -> Delay A -> Delay B", "Applies a delayed function to a delayed value.", "⊛"),
	language("<|>", "(<|>) : Delay (A -> B) -> Later A -> Later B", "Applies a delayed function to a value when that arrives.", "⧁"),
	language("Int", "Int", "An integer of 64 bits. Arithmetic wraps around."),
	language("Nat", "Nat", "An integer from 0 to 2^63-1. Arithmetic stops at both ends. The patterns are `zero` and `suc n`.", "zero", "suc"),
	language("Float", "Float", "An IEEE 754 number of 64 bits."),
	language("Char", "Char", "One Unicode code point, written `'a'`."),
	language("String", "String", "Unicode text, written `\"a\"`. `++` joins two."),
	language("Bool", "data Bool = false | true", "A truth value.", "false", "true"),
	language("List", "data List A = nil | cons A (List A)", "A linked list, also written `[a, b]`.", "nil", "cons"),
	language("Maybe", "data Maybe A = nothing | just A", "A value that may be missing.", "nothing", "just"),
	language("Select", "data Select A B = left A | right B | both A B", "Which arguments of `select` arrived.", "left", "right", "both"),
	language("Eq", "Eq A =>", "A constraint that allows `==`, `!=` and `show`. It holds for plain data, which has no function, signal, channel or delayed value inside."),
	language("Ord", "Ord A =>", "A constraint that allows `<` and its kin, and all that `Eq` does. It holds for plain data."),
	language("Num", "Num A =>", "A constraint that allows arithmetic, and all that `Ord` does. It holds for `Int`, `Nat` and `Float`."),
	language("Append", "Append A =>", "A constraint that allows `++`. It holds for `String` and for lists."),
	language("Data", "Data A =>", "A constraint for what can be read from JSON, as by `State.before`. It holds for plain data, which here may hold a `Map` or a `Set`."),
}

func language(name, declaration, doc string, others ...string) Entry {
	return Entry{Name: name, Declaration: declaration, Comment: Comment{doc, "It is built into the language."}, others: others}
}

// BuiltIn describes a primitive, operator, type, constructor or constraint that belongs to the language.
func BuiltIn(name string) (Entry, bool) {
	for _, e := range builtIn {
		if e.Name == name || slices.Contains(e.others, name) {
			return e, true
		}
	}
	return Entry{}, false
}
