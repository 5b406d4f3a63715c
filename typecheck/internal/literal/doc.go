// Package literal holds the primitives that run at compile time, on text that a program writes out.
//
// A standard module gives one of its types literals by declaring such a primitive:
//
//	data Regex = _literal String | _made String
//	extern _check : String -> Regex = "builtin.literal/Pattern"
//
// Wherever that type is expected, constant text then stands for a value of it. The checker runs the primitive on the
// text, and wraps the text in the type's first constructor. Nothing calls the primitive at run time. So the check goes
// with the type, through partial application, lists and a program's own functions, and knows no function by name.
package literal
