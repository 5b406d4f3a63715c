// Package names is the symbol table that typecheck yields beside the typed tree: which modules a program has, what each
// declares, and what each occurrence of a name stands for. The language server and the doc command read it.
package names
