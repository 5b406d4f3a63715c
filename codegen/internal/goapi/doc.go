// Package goapi writes the glue for package rt/host: the exported types and methods through which Go code uses a program.
//
// The exported types are not the program's own. Values are copied at the border, so the compiler is free to choose how it
// stores them. Those of imported modules are declared in packages that all programs share.
package goapi
