package interp

// builtins holds the interpreter's own version of each function of rt/prim, under the same name and with the same Go
// signature.
var builtins = map[string]any{}
